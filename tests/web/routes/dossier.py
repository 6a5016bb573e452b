from tests.web.routes.api import ROLES

ALLOWED = dict.fromkeys(("dossier.show", "dossier.download", "api.get_dossier", "api.download_dossier"), ROLES)
