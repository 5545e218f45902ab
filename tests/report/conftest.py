import pytest


@pytest.fixture(params=["typst", "latex"])
def engine(request):
    if request.param == "latex":
        request.getfixturevalue("tex")
    return request.param
