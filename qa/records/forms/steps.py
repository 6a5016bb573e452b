"""Who signs. The contractor's posts are open to more than one role, so that a small team has three people for each."""

from qa.checks.text import Text
from qa.records.forms.declaration import Step

RECORDERS = frozenset({"inspector", "lab", "manager"})
CONTRACTOR = frozenset({"inspector", "manager"})
SUPERVISORS = frozenset({"supervisor"})

FOREMAN = Step(Text("Foreman", "专业工长"), CONTRACTOR)
QUALITY_INSPECTOR = Step(Text("Quality inspector", "项目专业质量检查员"), CONTRACTOR)
TECHNICAL_LEADER = Step(Text("Technical leader", "项目专业技术负责人"), CONTRACTOR)
SUPERVISING_ENGINEER = Step(Text("Supervising engineer", "专业监理工程师"), SUPERVISORS)
