# expect: tags
# expect: not allowed
title: !!python/object/apply:os.system ['true'] # here
