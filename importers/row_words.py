"""The words by which a row says that it is no reading."""

import re

from importers.headings import Vocabulary, key_of

_SUMMARY = re.compile(
    r".*(平均|均值|最大值|最小值|标准[偏方]?差|均方差|标准值|特征值|推定值|代表值|评定值|中[位间][数值]|[变离][异散]系数|合格率"
    r"|允许偏差|[合总小]计)[值数]?\d*|极差|方差|最[大小]|(样本|试件|试样|测点|合格点?)数量?"
    r"|(.*平均|最大|最小|设计|要求|规定|标准|技术|规范|性能)(值|要求|指标|厚度|强度|荷载|拉力|张拉力|伸长[量率]|弹性模量)"
    r"|(检测|实测|抽检|不?合格|超差|总|测)*[点组个根块件处]总?数量?|.*总数|(最[大小]|实测)?[正负]?偏差值?"
    r"|(环境|试验|室内|相对)*[温湿]度|龄期|(仪器|设备|报告|委托)编号|(检测|试验|报告)日期|示例|样例"
    r"|指标值?|要求|[上下]?限值|(单项)?(判定|评定|结论)(结果)?"
    r"|(group|overall|grand|sub)?"
    r"(mean|average|avg|totals?|sum|max(imum)?|min(imum)?|median|design|required|characteristic)"
    r"(values?|thickness|strength|load|force)?|sd|std?(d?ev)?|(standard|std)dev(iation)?|co?v|variance|range|count"
    r"|coeff?(icient)?ofvar(iation)?|requirements?|spec(ification)?|limits?|mittelwert|standardabweichung"
)
_ENGLISH_MEAN = re.compile(r"\b(mean|average|avg|subtotal)\b|x\u0304", re.I)
_WITH_ITS_FIGURE = re.compile(r"\s*[:：=＝]\s*[-+]?\d.*")
_END = (
    r"(本页)?以下(空白|无正文|无内容|为空白)|空白|结束|完|续[上前]?[表页]|[第共]\d+页.*"
    r"|page\d+.*|end(of[a-z]+)?|blankbelow|nothingfollows"
)
_FOOTER = re.compile(
    rf"{_END}|(试验|检测|检验|检查|测试|校核|复核|审核|批准|记录|见证|监理|施工|质检|制表|主检|报告|计算|填表|委托)"
    r"(人员?|员|者|单位|日期|结论|结果|依据|工程师)?|(技术|项目)?负责人|备注|说明|注\d?|结论|日期|签[字名章]"
    r"|(tested|checked|approved|reviewed|witnessed|prepared|inspected|recorded)by|operator|inspector"
    r"|notes?|remarks?|date|signatures?|signed|conclusion"
)


def says_summary(text: str, vocabulary: Vocabulary) -> bool:
    if not any(map(str.isalpha, text)):
        return False
    name = _WITH_ITS_FIGURE.sub("", text[:200])
    key = vocabulary.read(name).key
    # A symbol may follow, or the English: "平均值 fm", "平均值 Mean".
    chinese = re.sub(r"(?<=[一-鿿])[a-zα-ω]+$", "", key)
    if (match := vocabulary.match(vocabulary.read(name))) and match.wanted.is_measurement and "偏差" in key:
        return False
    return bool(_SUMMARY.fullmatch(chinese) or (len(name) < 40 and _ENGLISH_MEAN.search(name)))


def says_footer(text: str) -> bool:
    return bool(_FOOTER.fullmatch(key_of(re.split("[:：]", text)[0])))


def says_end(text: str) -> bool:
    """Of the table or the page."""
    return bool(re.fullmatch(_END, key_of(text)))


def is_comment(text: str) -> bool:
    return bool(re.match(r"(#+|//|\*+) +\D|```", text))


def is_box(text: str) -> bool:
    """The label of a form's box, with or without what was filled in."""
    return bool(re.search(r"\D[:：]", text))
