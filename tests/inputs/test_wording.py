"""Every text in the source has both languages: also the errors and the corners of pages that no crawl reaches."""

import ast
import re
from pathlib import Path

from jinja2 import Environment, nodes

from tests.inputs.languages import foreign_words
from tests.inputs.shown import shown_in

ROOT = Path(__file__).parents[2]
_PLACE = re.compile(r"(?<!\{)\{(\w*)[^{}]*\}")
_SCRIPT_TEXT = r"""("[^"\n]*"|`[^`]*`)"""
_CLASS_BLOCK = "width"
_TO_TYPE = re.compile(r"“[^”]*”|--\w+|\w+\.(?:pdf|crt)|sha256sum|application/json|same 或 new")
_SWITCH = ("中文", "English")


def _python_pairs():
    def words(node):
        if isinstance(node, ast.JoinedStr):
            return "".join(each.value if isinstance(each, ast.Constant) else " " for each in node.values)
        return node.value if isinstance(node, ast.Constant) else None

    for path in (*ROOT.glob("qa/**/*.py"), *ROOT.glob("importers/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Text" and len(node.args) == 2:
                yield f"{path.relative_to(ROOT)}:{node.lineno}", *map(words, node.args)


def _templates():
    return {
        path.relative_to(ROOT): Environment().parse(path.read_text("utf-8"))
        for path in ROOT.glob("templates/**/*.html")
    }


def _template_pairs():
    for path, template in _templates().items():
        for call in template.find_all(nodes.Call):
            if getattr(call.node, "name", "") == "t" and len(call.args) == 2:
                yield f"{path}:{call.lineno}", *(getattr(each, "value", None) for each in call.args)


def _script_pairs():
    for path in ROOT.glob("qa/web/static/**/*.js"):
        for pair in re.findall(rf"\bt\(\s*{_SCRIPT_TEXT},\s*{_SCRIPT_TEXT}\s*\)", path.read_text("utf-8")):
            yield path.name, *(re.sub(r"\$\{[^}]*\}", " ", each[1:-1]) for each in pair)


def test_each_side_of_a_text_is_in_its_own_language():
    faults = []
    for pairs in (list(_python_pairs()), list(_template_pairs()), list(_script_pairs())):
        assert len(pairs) > 50
        for place, en, zh in pairs:
            for language, text in (("en", en), ("zh", zh)):
                if (
                    text
                    and (en, zh) != _SWITCH
                    and (words := foreign_words(_TO_TYPE.sub("", _PLACE.sub(" ", text)), language))
                ):
                    faults.append(f"{place} {words} {text}")
    assert not faults, "\n".join(faults)


def test_templates_say_nothing_outside_a_text():
    for path, template in _templates().items():
        for block in template.find_all(nodes.Block):
            block.body = [] if block.name == _CLASS_BLOCK else block.body
        outputs = template.find_all(nodes.Output)
        markup = "".join(
            each.data if isinstance(each, nodes.TemplateData) else "0" for output in outputs for each in output.nodes
        )
        [shown] = shown_in(str(path), f'<!doctype html><meta charset="utf-8">{markup}'.encode())
        assert [
            word for text in shown.words for language in ("en", "zh") for word in foreign_words(text, language)
        ] == [], path
