"""Invented designs that pass, for each calculation and each of its variants. The tests work them by hand."""

import qa


def design(text):
    return dict(pair.split("=") for pair in text.split())


_WALL = design("length_mm=4000 masonry_capacity_kn=150")
MESH = design("steel_mpa=270 bar_area_mm2=56.6 bar_spacing_mm=200")
MASONRY = design("unit_mpa=10 mortar_mpa=2.5 assumed_compressive_mpa=1.3 assumed_shear_mpa=0.08")
REPOINTED = design(
    "wall_mm=240 depth_each_side_mm=30 unit_mpa=10 mortar_mpa=0.9 new_mortar_mpa=7.5 assumed_shear_mpa=0.06"
)
CONCRETE_SHEAR = _WALL | MESH | design("masonry=brick layer_tensile_mpa=1.27 thickness_mm=120 demand_kn=500")
MORTAR_SHEAR = _WALL | MESH | design("mortar_grade=M15 application=hand thickness_mm=70 demand_kn=220")
ECC_SHEAR = _WALL | design("tensile_grade=CT4 thickness_mm=30 demand_kn=250")
FIBRE = _WALL | design(
    "product=carbon-fabric-II height_mm=2800 horizontal_count=5 horizontal_area_mm2=16.7 demand_kn=165"
)
ROPE_MESH = _WALL | design("height_mm=2800 rope=galvanised-1650 rope_area_mm2=4.71 rope_count=70 demand_kn=190")

_PIER = design("masonry=brick masonry_mpa=1.5 masonry_area_mm2=240000 layer_area_mm2=60000")
AXIAL = _PIER | design("layer=concrete slenderness=12 layer_mpa=11.9 steel_mpa=300 steel_area_mm2=1800 demand_kn=900")
AXIAL_MORTAR = _PIER | design(
    "layer=mortar slenderness=12 mortar_grade=M15 application=sprayed steel_mpa=300 steel_area_mm2=1800 demand_kn=800"
)
AXIAL_ECC = _PIER | design("layer=ecc stability=0.9 compressive_grade=CM40 masonry_capacity_kn=300 demand_kn=500")
_SECTION = design("masonry=brick masonry_mpa=1.5 width_mm=1000 wall_mm=240 slenderness=10 eccentricity_mm=150")
_BARS = design("steel_area_mm2=565 steel_mpa=300 bar_grade=HRB335")
ECCENTRIC = _SECTION | _BARS | design("layer=concrete layer_mm=60 layer_mpa=11.9 steel_offset_mm=30 demand_kn=600")
ECCENTRIC_MORTAR = (
    _SECTION | _BARS | design("layer=mortar layer_mm=40 mortar_grade=M15 steel_offset_mm=20 demand_kn=300")
)
ECCENTRIC_ECC = _SECTION | design(
    "layer=ecc layer_mm=20 compressive_grade=CM40 tensile_grade=CT4 masonry_capacity_kn=120 demand_kn=100"
)
BENT_WALL = design(
    "sides=2 width_mm=1000 wall_mm=240 layer_mm=20 tensile_grade=CT4 compressive_grade=CM40 demand_knm=9"
)
BENT_ONE_FACE = BENT_WALL | design("sides=1 masonry_mpa=1.5 demand_knm=8")

_ANGLES = design(
    "masonry_area_mm2=240000 masonry_capacity_kn=300 steel_area_mm2=2900 steel_mpa=215 steel_stability=0.9"
)
FRAME = _ANGLES | design("loading=axial condition=sound dynamics=static masonry_modulus_mpa=2400 demand_kn=600")
FRAME_ECCENTRIC = FRAME | design(
    "loading=eccentric demand_knm=30 masonry_inertia_mm4=4.8e9 angle_spacing_mm=470 masonry_eccentric_kn=290"
    " steel_eccentric_kn=400"
)
STRUTS = _ANGLES | design(
    "loading=axial intensity=6 masonry_mpa=1.5 stability=0.85 prestress_mpa=100 leg_stability=0.6"
    " strut_length_mm=3000 dead_kn=400 demand_kn=700"
)
STRUTS_ECCENTRIC = STRUTS | design(
    "loading=eccentric composite=yes prestress_mpa=70 demand_knm=100 angle_spacing_mm=470 masonry_eccentric_kn=450"
)
COUNTERFORT = design(
    "intensity=6 masonry_mpa=1.3 masonry_area_mm2=480000 new_masonry_mpa=1.89 new_masonry_area_mm2=92500"
    " effective_length_mm=4500 equivalent_thickness_mm=375 allowed_slenderness=22 stability=0.8 demand_kn=550"
)
RESIDUAL = design("effect=force dead_kn=100 live_kn=150 original_capacity_kn=140")
RESIDUAL_MOMENT = design("effect=moment dead_knm=100 live_knm=50 original_capacity_knm=125")

PRESTRESS = design("steel=galvanised grade_mpa=1650 control_stress_mpa=1000 length_mm=6000 assumed_effective_mpa=800")
_BEAM = design("width_mm=250 height_mm=500 rope_area_mm2=107.4")
BEAM = _BEAM | design(
    "concrete_mpa=14.3 steel_mpa=300 steel_area_mm2=942 steel_offset_mm=40 grade_mpa=1650 balanced_ratio=0.55"
    " demand_knm=160"
)
UNCRACKED = _BEAM | design(
    "crack_class=2 section_area_mm2=130000 inertia_mm4=2.8e9 centroid_mm=240 concrete_modulus_mpa=30000"
    " concrete_tensile_mpa=2.01 effective_stress_mpa=900 service_knm=50 lasting_knm=40 span_mm=6000"
    " deflection_factor=0.1042 deflection_limit_mm=30"
)
CRACKED = UNCRACKED | design(
    "crack_class=3 service_knm=110 lasting_knm=90 steel_area_mm2=942 steel_offset_mm=40 bar_count=3 bar_mm=20"
    " bar_bond=1 cover_mm=30 rope_count=20 diameter_mm=3 steel=galvanised crack_limit_mm=0.2"
)
ROPE_STIRRUPS = _BEAM | design(
    "loading=uniform layout=open member=ordinary effective_depth_mm=460 concrete_grade_mpa=30 concrete_mpa=14.3"
    " grade_mpa=1650 rope_area_mm2=10.74 rope_height_mm=380 rope_spacing_mm=30 original_capacity_kn=160 demand_kn=180"
)
_WOUND = design(
    "shape=rectangular width_mm=400 height_mm=500 concrete_mpa=14.3"
    " grade_mpa=1650 rope_area_mm2=5.37 rope_spacing_mm=20"
)
WOUND = _WOUND | design(
    "purpose=compression concrete_standard_mpa=20.1 effective_length_mm=3000 steel_area_mm2=2500 steel_mpa=300"
    " demand_kn=3200"
)
WOUND_SEISMIC = _WOUND | design("purpose=seismic old_hoop_pct=0.6 hoop_mpa=270 hoop_characteristic=0.11")

JACKET = design(
    "height_mm=500 original_capacity_knm=150 original_capacity_kn=180 angle_area_mm2=1400 angle_yield_mpa=235"
    " angle_radius_mm=19 batten_area_mm2=320 batten_yield_mpa=235 batten_spacing_mm=300 demand_knm=250 demand_kn=240"
)
CORBEL = design(
    "intensity=8 seismic_kn=150 gravity_kn=300 load_arm_mm=250 effective_depth_mm=600 steel_area_mm2=600"
    " steel_mpa=300 tie_count=2 tie_area_mm2=490 tie_mpa=215 pull_arm_mm=550 tie_arm_mm=450"
)
_PIERS = design("storey_shear_kn=2000 column_stiffness_kn_mm=10 columns_stiffness_kn_mm=120 column_capacity_kn=80")
PILASTER = _PIERS | design("wall_spacing=beyond walls_capacity_kn=1400 wall_spacing_m=30 building_width_m=10")
PILASTER_WITHIN = _PIERS | design("wall_spacing=within concrete_walls_kn_mm=500 brick_walls_kn_mm=600")
HALL_PIER = design(
    "intensity=8 effective_length_mm=6000 width_mm=490 wall_mm=620 masonry_modulus_mpa=2400 layer_mm=40"
    " mortar_grade=M10 bar_count=4 bar_mm=12 steel_offset_mm=26 truss=light-steel column_capacity_kn=25 demand_kn=20"
)

DESIGNS = {
    "masonry-strength": [MASONRY],
    "repointing": [REPOINTED],
    "concrete-layer-shear": [CONCRETE_SHEAR],
    "mesh-mortar-shear": [MORTAR_SHEAR],
    "ecc-shear": [ECC_SHEAR, ECC_SHEAR | MESH],
    "frp-shear": [FIBRE],
    "rope-mesh-shear": [ROPE_MESH],
    "layer-axial": [AXIAL, AXIAL_MORTAR, AXIAL_ECC],
    "layer-eccentric": [ECCENTRIC, ECCENTRIC_MORTAR, ECCENTRIC_ECC],
    "ecc-flexure": [BENT_WALL, BENT_ONE_FACE],
    "steel-frame": [FRAME, FRAME_ECCENTRIC],
    "prestressed-strut": [STRUTS, STRUTS_ECCENTRIC],
    "counterfort": [COUNTERFORT],
    "residual-capacity": [RESIDUAL, RESIDUAL_MOMENT],
    "rope-prestress": [PRESTRESS],
    "rope-flexure": [BEAM],
    "rope-serviceability": [UNCRACKED, CRACKED],
    "rope-shear": [ROPE_STIRRUPS],
    "rope-column": [WOUND, WOUND_SEISMIC],
    "steel-jacket": [JACKET],
    "corbel-tie": [CORBEL],
    "pilaster-shear": [PILASTER, PILASTER_WITHIN],
    "composite-column": [HALL_PIER],
}


class Worked:
    """A design's result, with its values as attributes."""

    def __init__(self, kind, params, readings=()):
        self.result = qa.evaluate(kind, params, readings)
        self.verdict, self.values = self.result.verdict, self.result.to_dict()["values"]
        unmet = [each for each in self.result.findings if not each.met]
        self.unmet = [each.clause.number for each in unmet if each.force == "shall"]
        self.warned = [each.clause.number for each in unmet if each.force == "should"]
        self.notes = " ".join(each.text.en for each in self.result.notes)

    def __getattr__(self, name):
        return self.values[name]


def worked(params, **changes):
    [kind] = [kind for kind, designs in DESIGNS.items() if params in designs]
    return Worked(kind, params | changes)
