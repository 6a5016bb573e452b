"""Photos and certificates."""

from flask import Response

from qa.site import documents
from qa.web.api.routes import BINARY, blueprint
from qa.web.context import database, download, user


@blueprint.get("/documents/<id:document_id>")
@blueprint.response(200, BINARY, content_type="*/*")
def get_document(document_id: int) -> Response:
    """A photo or a certificate, as it was sent"""
    document, content = documents.get_document(database(), user(), document_id)
    return download(content, document.file_name, document.media_type)
