from asking import Askers

SLOT_ASKERS: Askers = {}
