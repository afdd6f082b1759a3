"""What a slab is checked against. Moments, shears and areas are for a metre of width."""

from ...checks import Rule, limit

EC2 = "EN 1992-1-1"
THICKEN = "Thicken the slab, or give it more support."
AT_HEAD = "Thicken the slab, enlarge the column, or use stronger concrete."
_STRESS = "1000 * beta * V_Ed / ({} * d)"

BENDING = tuple(
    tuple(
        Rule(f"Bending: {face} bars along {axis}", f"{EC2} {clause}", "kNm/m", "m_Ed", "m_Rd")
        for axis in "xy"
    )
    for face, clause in (("bottom", "6.1, 8.4, 9.3.1.1(4)"), ("top", "6.1, 8.4, 9.3.1.2, 9.4.1"))
)
SHEAR = Rule("Shear without links", f"{EC2} 6.2.2", "kN/m", "V_Ed", "v_Rd_c * d", remedy=THICKEN)
POINT_LOAD = Rule(
    "Punching under a load",
    f"{EC2} 6.4.4",
    "MPa",
    "1000 * P_Ed / (u_1 * d)",
    "v_Rd_c",
    remedy=THICKEN,
)
SAG = Rule(
    "Deflection: long-term sag",
    f"{EC2} 7.4.1(4), 7.4.3",
    "mm",
    "k_long * e_elastic",
    "l / 250",
    remedy=THICKEN,
)
CRACKING = Rule("Cracking: steel stress", f"{EC2} 7.3.3(2)", "MPa", "f_s", "f_s_max")
EQUILIBRIUM = limit("Reactions against loads", "Statics", "kN", "abs(R - P)", "1e-4 * P")

LEAST_STEEL = limit(
    "Least steel",
    f"{EC2} 9.3.1.1(1), (2)",
    "mm²",
    "max(A_s_min, 0.2 * A_across)",
    "A_s",
)
MOST_STEEL = limit(
    "Most steel on a face", f"{EC2} 9.2.1.1(3)", "mm²", "A_s", "40 * h", remedy=THICKEN
)
SPACING = limit("Bar spacing", f"{EC2} 9.3.1.1(3), 7.3.3(1)", "mm", "s", "min(2 * h, 250)")
BAR_GAP = limit(
    "Gap between bars", f"{EC2} 8.2(2)", "mm", "max(d_bL, d_g + 5, 20)", "s - d_bL", remedy=THICKEN
)
BOND_COVER = limit("Cover for bond", f"{EC2} 4.4.1.2(3)", "mm", "d_bL + 10", "c")
FREE_EDGE = limit("U-bars at a free edge", f"{EC2} 9.3.1.4", "mm", "2 * h", "l_leg")

CRUSHING = Rule(
    "Punching: at the face",
    f"{EC2} 6.4.5(3)",
    "MPa",
    _STRESS.format("u_0"),
    "0.4 * 0.6 * (1 - f_ck / 250) * f_cd",
    remedy=AT_HEAD,
)
PUNCHING = Rule(
    "Punching: without links",
    f"{EC2} 6.4.4",
    "MPa",
    _STRESS.format("u_1"),
    "v_Rd_c",
    remedy=AT_HEAD,
)
LINKED_PUNCHING = Rule(
    "Punching: with links",
    f"{EC2} 6.4.5(1)",
    "MPa",
    _STRESS.format("u_1"),
    "min(0.75 * v_Rd_c + 1.5 * A_sw * f_ywd_ef / (s_r * u_1), 1.5 * v_Rd_c)",
    remedy=AT_HEAD,
)
BEYOND_LINKS = Rule(
    "Punching: beyond the links", f"{EC2} 6.4.5(4)", "MPa", _STRESS.format("u_out"), "v_Rd_c"
)
LINKS_THICKNESS = limit("Thickness for links", f"{EC2} 9.3.2(1)", "mm", "200", "h")
PERIMETERS = limit("Perimeters of links", f"{EC2} 9.4.3(1)", "-", "2", "n")
FIRST_LINKS = limit("First links from the face", f"{EC2} 9.4.3(4)", "mm", "s_0", "0.5 * d")
RADIAL_SPACING = limit("Spacing of perimeters", f"{EC2} 9.4.3(1)", "mm", "s_r", "0.75 * d")
TANGENTIAL_SPACING = limit("Spacing along a perimeter", f"{EC2} 9.4.3(1)", "mm", "s_t", "1.5 * d")
LEAST_LINK = limit(
    "Least link",
    f"{EC2} 9.4.3(2)",
    "mm²",
    "0.08 * sqrt(f_ck) / f_yk * s_r * s_t / 1.5",
    "A_leg",
)
INTEGRITY_BARS = limit("Bottom bars through a column, each way", f"{EC2} 9.4.1(3)", "-", "2", "n")
INTEGRITY = Rule(
    "Hanging on the bars through a column", "EN 1991-1-7 3.3", "kN", "V_Ed", "A_s * f_yk / 1000"
)

DEEPER_RIBS = "Thicken the slab, or widen its ribs."
THICKER_TOPPING = "Thicken the topping."
OVER_VOIDS = 10  # mm of concrete under the bars of a topping, the least of 4.4.1.2(2)
RIB_SPACING = limit(
    "Spacing of ribs",
    f"{EC2} 5.3.1(6)",
    "mm",
    "s",
    "1500",
    remedy="Add ribs, or model them as beams.",
)
RIB_DEPTH = limit(
    "Depth of ribs", f"{EC2} 5.3.1(6)", "mm", "h - h_f", "4 * b_w", remedy="Widen the ribs."
)
TOPPING = limit(
    "Thickness of the topping",
    f"{EC2} 5.3.1(6)",
    "mm",
    "max(l / 10, h_min)",
    "h_f",
    remedy=THICKER_TOPPING,
)
CROSS_RIBS = limit(
    "Distance between cross ribs", f"{EC2} 5.3.1(6)", "mm", "l", "10 * h", remedy="Add a cross rib."
)
TOPPING_COVER = limit(
    "Cover over the voids", f"{EC2} 4.4.1.2(2)", "mm", f"{OVER_VOIDS}", "c", remedy=THICKER_TOPPING
)
TOPPING_BENDING = Rule(
    "Bending of the topping",
    f"{EC2} 5.6.2, 6.1",
    "kNm/m",
    "max(P_patch * l / b * max(l / (8 * b), 1 / 4), P_Ed / (2 * 3.14159265))",
    "m_Rd",
    remedy=THICKER_TOPPING,
)
ACROSS_RIBS = Rule(
    "Bending of the topping across the ribs",
    f"{EC2} 6.1",
    "kNm/m",
    "m_Ed",
    "m_Rd",
    remedy="Thicken the topping, or give beams to the ribs that end on nothing.",
)
TOPPING_PUNCHING = Rule(
    "Punching of the topping",
    f"{EC2} 6.4.4",
    "MPa",
    POINT_LOAD.demand,
    "v_Rd_c",
    remedy=THICKER_TOPPING,
)
RIB_SHEAR = Rule(
    "Shear in a rib: without links",
    f"{EC2} 6.2.2",
    "kN",
    "V_Ed",
    "v_Rd_c * b_w * d / 1000",
    remedy=DEEPER_RIBS,
)
RIB_LINKS = Rule(
    "Shear in a rib: links",
    f"{EC2} 6.2.3(3)",
    "kN",
    "V_Ed",
    "A_sw / s * 0.9 * d * f_yd * cot / 1000",
    remedy=DEEPER_RIBS,
)
RIB_STRUT = Rule(
    "Shear in a rib: struts",
    f"{EC2} 6.2.1(8), 6.2.3(3)",
    "kN",
    "V_Ed",
    "b_w * 0.9 * d * nu * f_cd / (cot + 1 / cot) / 1000",
    remedy=DEEPER_RIBS,
)
RIB_CRUSHING = Rule(
    "Shear in a rib: crushing without links",
    f"{EC2} 6.2.1(8), 6.2.2(6)",
    "kN",
    "V_Ed",
    "0.5 * b_w * d * nu * f_cd / 1000",
    remedy=DEEPER_RIBS,
)
RIB_LINK_SPACING = limit("Spacing of links in a rib", f"{EC2} 9.2.2(6)", "mm", "s", "0.75 * d")
LEAST_RIB_LINK = limit(
    "Least links in a rib", f"{EC2} 9.2.2(5)", "mm²", "0.08 * sqrt(f_ck) / f_yk * s * b_w", "A_sw"
)
EDGE_LINKS = limit("Links along a free edge", f"{EC2} 9.3.1.4", "mm", "0.5 * l_edge", "l_links")
SOLID_HEAD = limit(
    "Solid head round a column",
    f"{EC2} 6.4.2",
    "mm",
    "l_perimeter",
    "l_solid",
    remedy="Leave out the voids nearest to the column, or enlarge the column.",
)
