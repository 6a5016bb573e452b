"""The API's part of the access table: who may call each route, and a well-formed body for it.

Where a body could change what later requests find, it has a blank, so the operation refuses it after the role's check.
Multipart routes need no body.
"""

from tests.support.site import DELIVERY, ECC, ROPE

ROLES = {"manager", "inspector", "lab", "supervisor", "designer", "viewer"}
USERS = ROLES | {"outsider"}  # an administrator with no role in the project
RECORDERS, DESIGNERS, ADMINISTRATORS = {"manager", "inspector", "lab"}, {"manager", "designer"}, {"manager", "outsider"}
SUPERVISORS = {"supervisor"}
WITNESSES = RECORDERS | SUPERVISORS

ALLOWED = {
    "api.list_checks": USERS,
    "api.list_projects": USERS,
    "api.create_project": ADMINISTRATORS,
    "api.get_overview": ROLES,
    "api.get_document": ROLES,
    "api.list_members": ROLES,
    "api.add_member": DESIGNERS,
    "api.get_member": ROLES,
    "api.add_revision": DESIGNERS,
    "api.list_batches": ROLES,
    "api.log_batch": RECORDERS,
    "api.get_batch": ROLES,
    "api.edit_batch": RECORDERS,
    "api.record_sample": WITNESSES,
    "api.add_certificates": RECORDERS,
    "api.release_batch": SUPERVISORS,
    "api.reject_batch": SUPERVISORS,
    "api.list_lots": ROLES,
    "api.create_lot": RECORDERS,
    "api.get_lot": ROLES,
    "api.edit_lot": RECORDERS,
    "api.draw_locations": WITNESSES,
    "api.add_photos": WITNESSES,
    "api.approve_covering": SUPERVISORS,
    "api.accept_lot": SUPERVISORS,
    "api.reject_lot": SUPERVISORS,
    "api.list_instruments": ROLES,
    "api.add_instrument": RECORDERS,
    "api.get_instrument": ROLES,
    "api.record_calibration": RECORDERS,
    "api.list_nonconformities": ROLES,
    "api.get_nonconformity": ROLES,
    "api.close_nonconformity": {"supervisor", "designer"},
    "api.list_inspections": ROLES,
    "api.open_inspection": RECORDERS,
    "api.get_inspection": ROLES,
    "api.put_reading": RECORDERS,
    "api.void_reading": RECORDERS,
    "api.approve_void": SUPERVISORS,
    "api.reject_void": SUPERVISORS,
    "api.get_record": ROLES,
}
BODIES = {
    "api.create_project": {"code": "P1", "name": "Taken"},
    "api.add_member": {"name": " ", "method": "ecc-overlay"},
    "api.add_revision": {"drawing": " ", "assumptions": {}},
    "api.log_batch": DELIVERY | {"product": "rope", "properties": ROPE},
    "api.edit_batch": DELIVERY | {"number": " ", "version": 1},
    "api.release_batch": {},
    "api.reject_batch": {"note": " "},
    "api.create_lot": {"name": " ", "member_ids": []},
    "api.edit_lot": {"name": " ", "member_ids": [], "batch_ids": [], "version": 1},
    "api.draw_locations": {"kind": "layer-thickness"},
    "api.approve_covering": {},
    "api.accept_lot": {},
    "api.reject_lot": {"note": " "},
    "api.add_instrument": {"name": " ", "serial": "S-1"},
    "api.close_nonconformity": {"route": "rework", "note": " "},
    "api.open_inspection": {"kind": "layer-thickness", "params": ECC},
    "api.put_reading": {"values": {"thickness_mm": 16}},
    "api.void_reading": {"reason": " "},
    "api.approve_void": {},
    "api.reject_void": {"note": " "},
}
