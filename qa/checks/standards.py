"""The standards that checks cite, each in the edition that the rules were written from."""

from dataclasses import dataclass

from qa.checks.text import Text


@dataclass(frozen=True)
class Standard:
    code: Text
    title: Text
    unconfirmed: bool = False
    """Its rules were written without a copy of the text, so they carry a † for an engineer to confirm."""

    def clause(self, number: str) -> "Clause":
        return Clause(self, number)


@dataclass(frozen=True)
class Clause:
    standard: Standard
    number: str

    @property
    def citation(self) -> Text:
        number = Text("Appendix ", "附录 ") + self.number if self.number.isalpha() else Text.of(self.number)
        cited = self.standard.code if self.standard is DESIGN else self.standard.code + " " + number
        return cited + (" †" if self.standard.unconfirmed else "")


UNCONFIRMED_NOTE = Text(
    "† This rule was written without a copy of the standard. An engineer should confirm it.",
    "† 该规则未经与标准原文核对，请由工程师确认。",
)

GB_50702 = Standard(
    Text.of("GB 50702-2011"),
    Text("Code for design of strengthening masonry structures", "砌体结构加固设计规范"),
)
JGJ_325 = Standard(
    Text.of("JGJ/T 325-2014"),
    Text(
        "Technical specification for strengthening concrete structures with prestressed high strength steel wire ropes",
        "预应力高强钢丝绳加固混凝土结构技术规程",
    ),
)
DB32_ECC = Standard(
    Text("DB32/T (2022 approval draft)", "DB32/T（2022 报批稿）"),
    Text(
        "Technical specification for strengthening masonry structure with ultra-high ductile concrete",
        "高延性纤维增强水泥基复合材料加固砌体结构应用技术规程",
    ),
)
JGJ_116 = Standard(
    Text("JGJ 116-98 (replaced in 2009)", "JGJ 116-98（已由 2009 版代替）"),
    Text("Technical specification for seismic strengthening of building", "建筑抗震加固技术规程"),
)
GB_50107 = Standard(
    Text.of("GB/T 50107-2010"),
    Text("Standard for evaluation of concrete compressive strength", "混凝土强度检验评定标准"),
    unconfirmed=True,
)
GB_50203 = Standard(
    Text.of("GB 50203-2011"),
    Text("Code for acceptance of constructional quality of masonry structures", "砌体结构工程施工质量验收规范"),
    unconfirmed=True,
)
JGJ_70 = Standard(
    Text.of("JGJ/T 70-2009"),
    Text("Standard for test method of performance on building mortar", "建筑砂浆基本性能试验方法标准"),
    unconfirmed=True,
)
GB_50550 = Standard(
    Text.of("GB 50550-2010"),
    Text(
        "Code for acceptance of constructional quality of strengthening building structures",
        "建筑结构加固工程施工质量验收规范",
    ),
    unconfirmed=True,
)
GB_50003 = Standard(
    Text.of("GB 50003-2011"), Text("Code for design of masonry structures", "砌体结构设计规范"), unconfirmed=True
)
GB_50010 = Standard(
    Text.of("GB 50010-2010"), Text("Code for design of concrete structures", "混凝土结构设计规范"), unconfirmed=True
)
GB_50023 = Standard(
    Text.of("GB 50023-2009"), Text("Standard for seismic appraisal of buildings", "建筑抗震鉴定标准"), unconfirmed=True
)
JGJ_116_2009 = Standard(Text.of("JGJ 116-2009"), JGJ_116.title, unconfirmed=True)
ARTICLE = Standard(
    Text("Mortar strength article (2025)", "《原砌体砂浆强度等级问题汇总》（2025）"),
    Text(
        "On the old mortar's grade in strengthening masonry, an article by Jiegou Suishou Biji",
        "砌体结构加固时，关于原砌体砂浆强度等级问题汇总（结构随手笔记）",
    ),
)
CECS_1369 = Standard(
    Text("T/CECS 1369-2023 (as the article quotes it)", "T/CECS 1369-2023（转引）"),
    Text("Technical specification for strengthening masonry by replacing its mortar", "置换砂浆加固砌体结构技术规程"),
    unconfirmed=True,
)
DESIGN = Standard(Text("Design", "设计文件"), Text("The project's design documents", "本工程加固设计文件"))
BY_DESIGN = DESIGN.clause("-")
