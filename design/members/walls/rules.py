"""What a wall is checked against."""

from ...checks import Rule, limit

EC2, EC8 = "EN 1992-1-1", "EN 1998-1"

# Bending and axial force
BENDING = Rule(
    "Axial force and biaxial bending",
    f"{EC2} 6.1; {EC8} 5.4.2.4(5), 5.4.3.4.1",
    "kNm",
    "sqrt(M_h ** 2 + M_b ** 2)",
    "M_Rd",
    remedy="Lengthen or thicken the wall, or add walls.",
)
FLANGES = Rule(
    "Bending with effective flanges",
    f"{EC8} 5.4.3.4.1(4)",
    "kNm",
    "M_Ed",
    "M_Rd",
    remedy="Lengthen or thicken the web, or add walls.",
)
COMPRESSION = Rule(
    "Axial compression",
    f"{EC2} 6.1",
    "kN",
    "N_Ed",
    "N_Rd",
    remedy="Thicken the wall, or use stronger concrete.",
)
TENSION = Rule("Axial tension", f"{EC2} 6.1", "kN", "N_Ed", "A_s * f_yd / 1000")
AXIAL_RATIO = Rule(
    "Normalised axial force",
    f"{EC8} 5.4.3.4.1(2), 5.5.3.4.1(2)",
    "-",
    "1000 * N_Ed / (A_c * f_cd)",
    "nu_max",
    remedy="Thicken the wall, or use stronger concrete.",
)
CROSS_BENDING = Rule(
    "Bending out of plane, with slenderness",
    f"{EC2} 5.8.3, 5.8.8, 6.1",
    "kNm",
    "max(M_0 + N_Ed * (e_i + e_2) / 1000, N_Ed * e_0 / 1000)",
    "M_Rd",
    remedy="Thicken the wall.",
)
CRACKING = Rule("Crack width under earth pressure", f"{EC2} 7.3.4", "mm", "s_r * epsilon", "c_w")
CROSS_SHEAR = Rule(
    "Shear out of plane", f"{EC2} 6.2.2", "kN", "V_Ed", "V_Rd_c", remedy="Thicken the wall."
)

# Shear in the plane of a web
_SHEAR = "max(epsilon * V_E, V_hinge)"
STRUT = Rule(
    "Shear: strut",
    f"{EC2} 6.2.3(3); {EC8} 5.4.2.4(7), 5.5.3.4.2",
    "kN",
    _SHEAR,
    "k * b_w * z * nu * f_cd / (cot_theta + 1 / cot_theta) / 1000",
    remedy="Thicken the wall, or use stronger concrete.",
)
TRUSS = Rule(
    "Shear: horizontal bars",
    f"{EC2} 6.2.3(3); {EC8} 5.4.2.4(7)",
    "kN",
    _SHEAR,
    "rho_h * b_w * z * f_yd * cot_theta / 1000",
)
SHORT_SPAN = Rule(
    "Shear: horizontal bars, short shear span",
    f"{EC8} 5.5.3.4.3(3)a",
    "kN",
    _SHEAR,
    "V_Rd_c + 0.75 * rho_h * f_yd * b_w * alpha_s * l_w / 1000",
)
VERTICAL_WEB = limit(
    "Shear: vertical bars, short shear span",
    f"{EC8} 5.5.3.4.3(3)b",
    "-",
    "rho_h - 1000 * N_Ed / (f_yd * b_w * z)",
    "rho_v",
)
JOINT = Rule(
    "Shear at the construction joint", f"{EC2} 6.2.5", "kN", _SHEAR, "f_vRdi * b_w * z / 1000"
)
JOINT_STEEL = limit(
    "Steel across the construction joint",
    f"{EC8} 5.5.3.4.5(16)",
    "-",
    "max((1.3 * f_ctd - 1000 * N_Ed / A_w) / (f_yd * (1 + 1.5 * sqrt(f_ctd / f_yd))), 0.0025)",
    "rho_v",
)
SLIDING = Rule(
    "Sliding",
    f"{EC8} 5.5.3.4.4",
    "kN",
    _SHEAR,
    "V_dd + V_id + V_fd",
    remedy="Thicken the wall, or deepen its foundation for inclined bars.",
)
SQUAT_SLIDING = Rule(
    "Inclined bars of a squat wall",
    f"{EC8} 5.5.3.4.4(3)",
    "kN",
    f"share * {_SHEAR}",
    "V_id",
    remedy="Make room for inclined bars in the wall and under it, or design in DCM.",
)
INCLINED_REACH = limit("Reach of the inclined bars", f"{EC8} 5.5.3.4.4(4)", "mm", "l_needed", "l")

# Boundary elements
CONFINEMENT = Rule(
    "Confinement of the boundary element",
    f"{EC8} 5.4.3.4.2(4), 5.5.3.4.5(11)",
    "-",
    "share * (30 * mu_phi * (nu_d + omega_v) * eps_yd * b_c / b_0 - 0.035)",
    "alpha_n * alpha_s * omega_wd",
    remedy="Thicken the wall's end, or give it a flange.",
)
LEAST_CONFINEMENT = limit(
    "Least confinement", f"{EC8} 5.4.3.4.2(9), 5.5.3.4.5(10)", "-", "omega_min", "omega_wd"
)
END_LENGTH = limit(
    "Length of the boundary element",
    f"{EC8} 5.4.3.4.2(6), (11), 5.4.3.5.3(2)",
    "mm",
    "max(l_strain, l_min)",
    "l_c",
)
END_THICKNESS = limit(
    "Thickness of the boundary element",
    f"{EC8} 5.4.3.4.2(10)",
    "mm",
    "max(200, h_s / k)",
    "b_w",
    remedy="Thicken the wall's end to the size shown, or give it a flange.",
)
END_STEEL = limit("Least steel in the boundary element", f"{EC8} 5.4.3.4.2(8)", "-", "0.005", "rho")
MOST_STEEL = limit("Most steel", f"{EC2} 9.6.2(1)", "-", "rho", "0.04")
HELD_BARS = limit(
    "Distance between held bars", f"{EC8} 5.4.3.4.2(9), 5.5.3.4.5(10)", "mm", "b_i", "s_max"
)
HOOP_SIZE = limit(
    "Hoop size", f"{EC2} 9.5.3(1); {EC8} 5.5.3.2.2(12), 5.4.3.5.3(1)", "mm", "k * d_bL", "d_bw"
)
HOOP_SPACING = limit("Hoop spacing", f"{EC2} 9.5.3(3)", "mm", "s", "min(20 * d_bL, b_w, 400)")
CRITICAL_HOOPS = limit(
    "Hoop spacing in the critical region",
    f"{EC8} 5.4.3.4.2(9), 5.5.3.4.5(10)",
    "mm",
    "s",
    "min(b_0 / k_0, k_s * d_bL, s_max)",
)
LARGE_HOOPS = limit(
    "Hoop spacing in a large wall", f"{EC8} 5.4.3.5.3(1)", "mm", "s", "min(100, 8 * d_bL)"
)
LAP_HOOPS = limit("Hoop spacing along the lap", f"{EC8} 5.6.3(3)c", "mm", "s", "min(b_w / 4, 100)")
LAP_HOOP_AREA = limit("Hoop leg along the lap", f"{EC8} 5.6.3(4)", "mm²", "s * d_bL / 50", "A_st")

# The web, and the wall as a whole
THICKNESS = limit(
    "Web thickness",
    f"{EC8} 5.4.1.2.3",
    "mm",
    "max(150, h_s / 20)",
    "b_w",
    remedy="Thicken the wall to the size shown.",
)
SUPPORT = limit(
    "Beams or slabs that carry the wall",
    f"{EC8} 5.4.1.2.5(1)",
    "-",
    "supports",
    "0",
    remedy="Carry the wall down to the foundation.",
)
LEAST_VERTICAL = limit("Least vertical web steel", f"{EC2} 9.6.2(1)", "-", "0.002", "rho_v")
MOST_VERTICAL = limit("Most vertical web steel", f"{EC2} 9.6.4(1)", "-", "rho_v", "0.02")
LEAST_HORIZONTAL = limit(
    "Least horizontal steel",
    f"{EC2} 9.6.3(1); {EC8} 5.5.3.4.5(13)",
    "-",
    "max(rho_v / 4, rho_min)",
    "rho_h",
)
WEB_SPACING = limit(
    "Spacing of web bars", f"{EC2} 9.6.2(3), 9.6.3(2); {EC8} 5.5.3.4.5(15)", "mm", "s", "s_max"
)
LEAST_WEB_BAR = limit("Least size of web bars", f"{EC8} 5.5.3.4.5(15)", "mm", "8", "d_bL")
LEAST_END_BAR = limit("Least size of boundary bars", f"{EC8} 5.4.3.5.3(2)", "mm", "12", "d_bL")
WEB_BAR_SIZE = limit("Size of web bars", f"{EC8} 5.5.3.4.5(15)", "mm", "d_bL", "b_w / 8")
BAR_GAP = limit("Gap between bars at a lap", f"{EC2} 8.2", "mm", "max(d_bL, s_least)", "s_clear")
STARTERS = limit(
    "Anchorage of the starters",
    f"{EC2} 8.3, 8.4; {EC8} 5.4.3.5.2(4)",
    "mm",
    "k * d_bL / 4 * f_yd / f_bd",
    "l_b",
    remedy="Deepen the foundation.",
)
