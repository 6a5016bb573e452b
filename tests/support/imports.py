"""Small tables as a lab would send them."""


def cores(*thicknesses_mm):
    return "厚度(mm)\n" + "".join(f"{each}\n" for each in thicknesses_mm)


def ropes(loads_kn, load_heading="破断拉力(kN)"):
    """Ten equal specimens of each batch, from row 3, with the batch written once."""
    rows = [
        f"{batch if number == 1 else ''},S{number},{load_kn},140000,2.4,140"
        for batch, load_kn in loads_kn.items()
        for number in range(1, 11)
    ]
    headings = f"批号,试样编号,{load_heading},弹性模量(MPa),伸长率(%),断口距离(mm)"
    return "\n".join(["钢丝绳拉伸试验记录", headings, *rows, "以下空白"])
