from asking import Askers

REGRESSION_ASKERS: Askers = {}
