"""A wall and a storey to calculate. The wall is that of the worked cases of ecc-shear, on two faces of 15 mm."""

SHEAR = {"drawing": "C-1", "tensile_grade": "CT3", "length_mm": "4200", "masonry_capacity_kn": "90", "demand_kn": "172"}
STOREY = {"storey": "2", "direction": "transverse", "drawing": "C-2", "total_area_m2": "9.6"}
STOREY |= {"original_index": "0.82", "system_factor": "1", "local_factor": "0.95"}
SEGMENT = {"area_m2": "2.4", "wall_mm": "240", "layer_mm": "40", "sides": "2"}
SEGMENT |= {"mortar_grade": "M1.0", "seismic_shear_mpa": "0.08"}
