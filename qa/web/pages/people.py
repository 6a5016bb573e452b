"""A project's team, one's own account, and other people's accounts."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.site import accounts, people, projects
from qa.site.access import Permission
from qa.web import auth
from qa.web.context import database, id_argument, language, local_path, user
from qa.web.forms import UNKNOWN_FORM, Form

blueprint = Blueprint("people", __name__)


@blueprint.route("/projects/<id:project_id>/team", methods=["GET", "POST"])
def team(project_id: int) -> ResponseReturnValue:
    project, _ = projects.get_project(database(), user(), project_id, Permission.MANAGE)
    adding, granting, withdrawing = _forms("add", "grant", "withdraw")
    here = url_for(".team", project_id=project_id)
    if adding.submitted:
        with adding.catching():
            typed = adding.typed(people.NEW_USER_FIELDS)
            added = people.add_to_team(database(), user(), project_id, typed, auth.new_password(adding))
            done = Text(
                "Added {name}. Tell them the password; they must change it at their first login.",
                "已添加 {name}。请将初始密码告知本人，首次登录时须修改。",
            )
            return _done(done.format(name=added.name), here)
    if granting.submitted:
        with granting.catching():
            projects.grant_role(database(), user(), project_id, granting.typed(projects.ROLE_FIELDS))
            return _done(Text("The role is given.", "角色已分配。"), here)
    if withdrawing.submitted:
        with withdrawing.catching():
            projects.withdraw_role(database(), user(), project_id, withdrawing.typed(projects.ROLE_FIELDS))
            gave_up_managing = (withdrawing.get("name"), withdrawing.get("role")) == (user().name, "manager")
            onward = url_for("projects.index") if gave_up_managing else here
            return _done(Text("The role is withdrawn.", "角色已撤销。"), onward)
    return _render(
        "projects/team.html",
        {"adding": adding, "granting": granting, "withdrawing": withdrawing},
        project=project,
        team=people.list_team(database(), user(), project_id),
        new_user_fields=people.NEW_USER_FIELDS,
        role_fields=projects.ROLE_FIELDS,
        ROLE=projects.ROLE,
    )


@blueprint.route("/account", methods=["GET", "POST"])
def account() -> ResponseReturnValue:
    changing, issuing, revoking = _forms("password", "issue", "revoke")
    here, new_token = url_for(".account"), None
    if changing.submitted:
        with auth.catching_limit(changing):
            old, new = changing.get("old"), auth.new_password(changing)
            auth.keep_session(accounts.change_password(database(), user(), old, new, auth.client_address()))
            onward = local_path(request.args.get("next")) if user().must_change_password else here
            return _done(Text("Your password is changed.", "密码已修改。"), onward)
    if user().must_change_password:
        return changing.render("people/first_password.html")
    if issuing.submitted:
        with issuing.catching():
            # Shown in this answer: after a redirect it would have to travel in the cookie.
            new_token = accounts.create_token(database(), user(), issuing.get("label"))
            issuing = Form(submitted=False)
    if revoking.submitted:
        accounts.revoke_token(database(), user(), id_argument("token_id") or 0)
        return _done(Text("The token is revoked.", "令牌已吊销。"), here)
    return _render(
        "people/account.html",
        {"changing": changing, "issuing": issuing},
        tokens=accounts.list_tokens(database(), user()),
        new_token=new_token,
        TOKEN_LABEL=accounts.TOKEN_LABEL,
    )


@blueprint.get("/users")
def users() -> str:
    query = request.args.get("q", "").strip()
    page = people.list_users(database(), user(), query, id_argument("page") or 1)
    return render_template("people/users.html", page=page, query=query)


@blueprint.route("/users/<id:user_id>", methods=["GET", "POST"])
def person(user_id: int) -> ResponseReturnValue:
    person = people.get_person(database(), user(), user_id)
    project_id = id_argument("project_id")  # only for the way back to a team
    project = projects.get_project(database(), user(), project_id)[0] if project_id else None
    resetting, disabling, enabling = _forms("reset", "disable", "enable")
    here = url_for(".person", user_id=user_id, project_id=project_id)
    if resetting.submitted:
        with resetting.catching():
            people.reset_password(database(), user(), person.name, auth.new_password(resetting))
            return _done(Text("The password is reset. Tell them the new one.", "密码已重置，请告知本人。"), here)
    if disabling.submitted:
        with disabling.catching():
            people.disable_user(database(), user(), person.name)
            onward = url_for("auth.login") if person.id == user().id else here
            return _done(Text("The account is disabled.", "账户已停用。"), onward)
    if enabling.submitted:
        people.enable_user(database(), user(), person.name)
        return _done(Text("The account is enabled.", "账户已启用。"), here)
    return _render(
        "people/person.html",
        {"resetting": resetting, "disabling": disabling},
        person=person,
        project=project,
        may_enable=people.may_enable(user(), person),
    )


def _forms(*names: str) -> list[Form]:
    """A page's forms. The field `do` names the one that was sent, and only that one shows values and an error."""
    sent = request.form.get("do")
    if request.method == "POST" and sent not in names:
        raise InputError(UNKNOWN_FORM)
    return [Form(submitted=request.method == "POST" and sent == name) for name in names]


def _render(template: str, forms: dict[str, Form], **context: object) -> tuple[str, int]:
    return render_template(template, **forms, **context), max(form.status for form in forms.values())


def _done(message: Text, onward: str) -> ResponseReturnValue:
    flash(message.to(language()))
    return redirect(onward)
