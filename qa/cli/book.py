"""`siteqa rules` and `siteqa validate`, which print the pages docs/rules.md and docs/validation.md."""

from collections.abc import Iterable, Iterator, Sequence

import click

from qa.checks import all_checks, get_check, sampling
from qa.checks.book import BookTable
from qa.checks.catalogue import PRINCIPLES, by_topic
from qa.checks.declaration import Check
from qa.checks.standards import UNCONFIRMED_NOTE
from qa.checks.text import COLON, LANGUAGES, SEMICOLON, Text

_VALIDATION_INTRODUCTION = """# Validation

Published figures beside SiteQA's. `siteqa validate` computes this page afresh. A figure agrees when it is within 0.1%,
or within one unit of its last printed decimal. The command exits with 1 if any differs, unless its row says why.

The standards print few worked examples, so the rest of the evidence is in the tests, which `make test` runs:

- `tests/statistics` holds the exact k to the 64 factors at 95% coverage in Montgomery and Runger's table, as
  transcribed in cjekel/tolerance_interval_py. Each agrees within 0.0005. That file is not in this repository: the test
  runs where `SITEQA_PUBLIC_SAMPLES` names a folder with `k_factors.csv` (`n,confidence,k`).
- `tests/checks/test_cases.py` runs worked cases, whose results a separate program computed.
- `tests/checks/test_properties.py` shows for every check that units and order change nothing, and that no readings
  never pass.
- `tests/checks/capacity` works an example of each design calculation from its clause. It shows that forces and moments
  balance at each solved neutral axis, that no cap is passed, that results are continuous where their clause is, and
  that a blank demand never passes.
- The other files in `tests/checks` try each limit just below, at and just above it, with figures taken again from its
  clause.

The rules and their tests were written from the standards by language models. No engineer has reviewed them."""


@click.command()
@click.argument("kind", required=False)
@click.option("--lang", type=click.Choice(LANGUAGES), default="en", show_default=True)
def rules(kind: str | None, lang: str) -> None:
    """Print the rule book, or one KIND's part of it, as Markdown."""
    blocks = _check_blocks(get_check(kind)) if kind else _book_blocks()
    click.echo(Text.of("\n\n").join(blocks).to(lang))


@click.command()
@click.pass_context
def validate(context: click.Context) -> None:
    """Print published figures beside those computed here, as Markdown."""
    from qa.checks.validation import sources

    blocks, is_sound = [_VALIDATION_INTRODUCTION], True
    for source in sources():
        rows = [
            (each.case, each.published, each.shown, "yes" if each.agrees else f"no: {each.known_difference}")
            for each in source.comparisons
        ]
        blocks += [f"## {source.title}", source.method, _grid(("Case", "Published", "Ours", "Agrees"), rows).en]
        is_sound &= all(each.agrees or each.known_difference for each in source.comparisons)
    click.echo("\n\n".join(blocks))
    context.exit(0 if is_sound else 1)


def _book_blocks() -> Iterator[Text | str]:
    yield Text("# Rule book", "# 规则手册")
    yield Text(
        "`siteqa rules` prints this page from the checks' declarations.", "本页由 `siteqa rules` 按检验项目的定义生成。"
    )
    yield _bullets([*PRINCIPLES, UNCONFIRMED_NOTE])
    topics = by_topic(all_checks().values())
    yield _grid(
        (Text("Topic", "类别"), Text("Checks", "检验项目")),
        (
            (topic, Text.of(", ").join(f"[{check.kind}](#{check.kind})" for check in checks))
            for topic, checks in topics.items()
        ),
    )
    yield Text("## Sampling", "## 抽样")
    yield from _table_blocks(sampling.BOOK)
    for checks in topics.values():
        for check in checks:
            yield from _check_blocks(check)


def _check_blocks(check: Check) -> Iterator[Text | str]:
    yield f"## {check.kind}"
    yield Text.of(f"**{check.title.en} · {check.title.zh}{' †' if check.is_unconfirmed else ''}** ") + check.summary
    yield Text("Clauses: ", "条文：") + SEMICOLON.join(check.citations)
    for table in check.book.tables:
        yield from _table_blocks(table)
    for heading, notes in check.book.lists:
        yield Text.of("**") + heading + "**"
        yield _bullets(note.clause.citation + COLON + note.text for note in notes)


def _table_blocks(table: BookTable) -> Iterator[Text]:
    if table.title:
        yield Text.of("### ") + table.title
    yield _grid(table.headings, table.rows)


def _grid(headings: Sequence[Text | str], rows: Iterable[Sequence[Text | str]]) -> Text:
    lines = (headings, ["---"] * len(headings), *rows)
    return Text.of("\n").join(Text.of("| ") + Text.of(" | ").join(cells) + " |" for cells in lines)


def _bullets(lines: Iterable[Text]) -> Text:
    return Text.of("\n").join(Text.of("- ") + line for line in lines)
