"""One's own signing key and drawn signature."""

import base64

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.records.signing import signers
from qa.web import auth
from qa.web.context import database, language, user
from qa.web.forms import UNKNOWN_FORM, Form

blueprint = Blueprint("signature", __name__)


@blueprint.route("/account/signature", methods=["GET", "POST"])
def show() -> ResponseReturnValue:
    form = Form()
    if form.submitted:
        with auth.catching_limit(form):
            flash(_carry_out(form).to(language()))
            return redirect(url_for(".show"))
    means = signers.signing_means(database(), user())
    drawn = base64.b64encode(means.drawn_png).decode() if means.drawn_png else None
    return form.render("people/signature.html", means=means, drawn=drawn)


def _carry_out(form: Form) -> Text:
    confirmed, address = (database(), user(), form.get("password")), auth.client_address()
    match form.get("do"):
        case "draw":
            signers.set_drawn_signature(*confirmed, _sent_file(), address)
            return Text("Your drawn signature is saved.", "手写签名已保存。")
        case "erase":
            signers.set_drawn_signature(*confirmed, None, address)
            return Text("Your drawn signature is removed.", "手写签名已删除。")
        case "import":
            signers.use_own_key(*confirmed, _sent_file(), form.get("passphrase"), address)
            return Text("You now sign with your own certificate.", "今后将使用您的自有证书签名。")
        case "retire":
            signers.give_up_key(*confirmed, address)
            return Text(
                "The key is retired. Your next signature gets a new one.", "密钥已停用，下次签名时将签发新密钥。"
            )
    raise InputError(UNKNOWN_FORM)


def _sent_file() -> bytes:
    file = request.files.get("file")
    if not file or not (content := file.read()):
        raise InputError(Text("Nothing was drawn or chosen.", "尚未书写签名或选择文件。"), "file")
    return bytes(content)
