"""Keeps a project's notes true, by working out again those that a change or a new day can reach."""

from datetime import date

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.site.database import Database
from qa.site.digest import notes, reach, saving
from qa.site.digest.notes import Note
from qa.site.digest.saving import ByRow, SavedDigest
from qa.site.digest.summary import Summary, Tally
from qa.site.following import Follower, Mark, Touched, up_to_date
from qa.site.projects import Project

SAVE_AFTER_LOTS = 200
"""About a second's work."""
_ENTRIES_PER_LOT = 100
"""So many are read in the time that one lot takes."""
_RUN_IDS = 512
# In the overview's order, each with the number of rows taken at once.
_NOTES = {
    "inspections": (notes.of_inspections, 500),
    "members": (notes.of_members, 500),
    "batches": (notes.of_batches, 200),
    "lots": (notes.of_lots, 200),
    "instruments": (notes.of_instruments, 500),
}


class Digest(Follower):
    def __init__(self) -> None:
        super().__init__()
        self.notes: ByRow = {}
        self.day = date.min
        self.tallies: dict[str, dict[int, Tally | None]] = {}
        """By table and run. None is one to be counted again."""
        self.summary: Summary | None = None
        self.unsaved_lots = 0.0

    def resume(self, session: Session, project: Project) -> None:
        if saved := session.scalar(select(SavedDigest).filter_by(project_id=project.id, rules=saving.RULES)):
            self._start_from(saving.from_json(saved.notes))
            self.day, self.mark = saved.day, Mark(saved.audit_number, saved.audit_hash)

    def _start_from(self, known: ByRow) -> None:
        self.notes, self.summary = {table: known.get(table, {}) for table in _NOTES}, None
        self.tallies = {table: {row_id // _RUN_IDS: None for row_id in rows} for table, rows in self.notes.items()}

    def update(self, session: Session, project: Project, touched: Touched | None) -> None:
        today = project.today()
        if touched is None or touched.has_new_time_zone:
            self._start_from({})
            self._work_out(session, reach.everything(session, project.id))
        else:
            if touched.entry_count:
                self._work_out(session, reach.by_changes(session, project.id, touched))
                self.unsaved_lots += touched.entry_count / _ENTRIES_PER_LOT
            if today != self.day:
                self._work_out(session, reach.by_a_new_day(session, project.id))
        self.day = today

    def _work_out(self, session: Session, reached: reach.Reach) -> None:
        self.unsaved_lots += len(reached.lots)
        for table, (notes_of, at_once) in _NOTES.items():
            ids = sorted(getattr(reached, table))
            for start in range(0, len(ids), at_once):
                found: dict[int, list[Note]] = {row_id: [] for row_id in ids[start : start + at_once]}
                for row_id, note in notes_of(session, list(found)):
                    found[row_id].append(note)
                self._replace(table, found)

    def _replace(self, table: str, found: dict[int, list[Note]]) -> None:
        kept = self.notes[table]
        for row_id, own in found.items():
            if own != kept.get(row_id, []):
                kept[row_id], self.tallies[table][row_id // _RUN_IDS], self.summary = own, None, None
                if not own:
                    del kept[row_id]

    def summarise(self) -> Summary:
        if self.summary is None:
            self.summary = Summary([self._tally(table, run) for table in _NOTES for run in sorted(self.tallies[table])])
        return self.summary

    def _tally(self, table: str, run: int) -> Tally:
        ids, kept = range(run * _RUN_IDS, (run + 1) * _RUN_IDS), self.notes[table]
        tally = self.tallies[table][run] or Tally(note for row_id in ids for note in kept.get(row_id, ()))
        self.tallies[table][run] = tally
        return tally

    def to_save(self, project_id: int) -> SavedDigest | None:
        if self.mark is None or self.unsaved_lots < SAVE_AFTER_LOTS:
            return None
        self.unsaved_lots = 0
        return SavedDigest(
            project_id=project_id,
            rules=saving.RULES,
            day=self.day,
            audit_number=self.mark.number,
            audit_hash=self.mark.hash,
            notes=saving.as_json(self.notes),
        )


def summary_of(database: Database, project_id: int) -> Summary:
    """As of now. The caller checks who may see it."""
    with database.read() as session, up_to_date(database, session, project_id, "digest", Digest) as digest:
        summary, saved = digest.summarise(), digest.to_save(project_id)
    if saved:
        saving.save(database, saved)
    return summary
