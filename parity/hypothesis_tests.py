from asking import Askers

HYPOTHESIS_ASKERS: Askers = {}
