"""A mission without repair as a failure condition over independent events, one for each part and phase."""

from derive.algebra.boolean import modules
from derive.analysis.route import Context
from derive.analysis.systems import common_cause, coupling
from derive.analysis.systems.failure import failure_condition
from derive.models.model import is_fixed
from derive.models.phases import during, mission_failure
from derive.models.scheduled import PhasedMission


def obstacle(context: Context, mission: PhasedMission) -> str | None:
    """Why the state at the end of each phase does not tell how the mission went, if it does not."""
    for part in coupling.with_crews(mission.system).components:
        if coupling.comes_back(context, part):
            return f"'{part.name}' can be restored"
    for phase in mission.phases:
        if name := coupling.reviving(context, during(mission, phase)):
            return f"the failure of '{name}' can bring the system back up"
    return None


class PhaseEvents:
    """`systems` has that of each phase, with its common causes as components."""

    def __init__(self, context: Context, mission: PhasedMission) -> None:
        self.phases = mission.phases
        stages = (coupling.with_crews(during(mission, phase)) for phase in mission.phases)
        self.systems = [common_cause.expanded(system, system.common_cause) for system in stages]
        self.fixed = {part.name for part in self.systems[0].components if is_fixed(context.model, part)}
        self._modules: dict[int, modules.Module] = {}

    def failure(self, count: int) -> modules.Module:
        """True if the mission fails in one of its first `count` phases."""
        if count not in self._modules:
            downs = [failure_condition(system) for system in self.systems[:count]]
            self._modules[count] = modules.decomposed(mission_failure(self.phases, downs, self.fixed))
        return self._modules[count]
