"""Each layout of a table is read as its values, and whatever is not carried is reported."""

import pytest

import mpfoconv
from tests.support import codes
from tests.tables.summaries import messages, read, summaries

# Each of these is read without any message.
CLEAN = {
    "limits in German": (
        "Parameter;Bedingung;Min;Typ;Max;Einheit\nU;;9;13,5;16;V\nI;25 °C;-;10;100;µA\n"
        ";85 °C;--;--;200;µA\nT;;–40;;125;°C\nF;;2;;;kN",
        {"U": "13.5 V +2.5/-4.5", "I": "10 µA +90/-INF", "I_2": "≤ 200 µA",
         "T": "[-40, 125] °C", "F": "≥ 2 kN"},
    ),
    "tolerances": (
        "Name,Value,Tolerance,Unit\nR,4.7,5%,kohm\nS,10k,±1 %,ohm\nC,100 nF,10 nF,\n"
        "L,10,+0.05/-0.02,mm\nU,5,0.1,V\nW,1,+5%/-0%,V",
        {"R": "4.7 kohm ± 5%", "S": "10 kohm ± 1%", "C": "100 nF ± 10",
         "L": "10 mm +0.05/-0.02", "U": "5 V ± 0.1", "W": "1 V +5%/-0%"},
    ),
    "values as phrases": (
        'Name,Value,Unit\nT,-40…125,°C\nI,≤ 100 µA,\nU,5 ± 0.1,V\nv,"[1, 2, 3]",m\nk,Open,-',
        {"T": "[-40, 125] °C", "I": "≤ 100 µA", "U": "5 V ± 0.1", "v": "1 2 3 m", "k": "'Open'"},
    ),
    "a range as the maximum": ("Name,Min,Max,Unit\nI,,±1,mA", {"I": "[-1, 1] mA"}),
    "Typ for type": ("Bezeichnung;Typ;Wert;Einheit\nn;PSM;1 500;1/min", {"n": "1500 1/min"}),
    "a header of two rows": (
        "Parameter,Value,,,Unit\n,Min,Typ,Max,\nU,3,3.3,3.6,V",
        {"U": "3.3 V ± 0.3"},
    ),
    "another language": (
        "Grandeur;Valeur;Unité\nmasse;1,5;kg\nforce;2;kN",
        {"masse": "1.5 kg", "force": "2 kN"},
    ),
    "a unit beside data": ("t [s],I,Unit\n0,1,nA\n1,2,nA", {"I": "1 2 nA of t 0 1 s"}),
    "no header": ("m,1500,kg\nA,2.2,m^2", {"m": "1500 kg", "A": "2.2 m^2"}),
    "the unit over the values": ("Layer,Depth (um)\nM1,3\nM2,4", {"M1": "3 um", "M2": "4 um"}),
    "names to the right": (
        ",Value [mm],Variable\nWidth of a line,3,w\nGap,4,",
        {"w": "3 mm", "Gap": "4 mm"},
    ),
    "variants": (
        "Parameter,Unit,Van,Bus\nm,t,2,12\nP,kW,,200",
        {"m_Van": "2 t", "m_Bus": "12 t", "P_Bus": "200 kW"},
    ),
    "data": (
        "t [s],U [V],I [A]\n0,1.50,2\n1,,3",
        {"U": "1.50 V of t 0 s", "I": "2 3 A of t 0 1 s"},
    ),
    "a first column that repeats": (
        "n [rpm],M [Nm]\n1,5\n1,6",
        {"n": "1 1 rpm", "M": "5 6 Nm"},
    ),
    "a first column of names": (
        "Phase,t [h],T [K]\nrun,8,358\npark,99,296",
        {"Phase": "'run' 'park'", "t": "8 99 h", "T": "358 296 K"},
    ),
    "units in cells": ("t,U\n0 s,1 V\n500 ms,20 mV", {"U": "1 0.02 V of t 0 0.5 s"}),
    "groups of columns": (
        ",Fan,Pump\nTime,Speed,Speed\ns,rpm,rpm\n0,1,2",
        {"Fan_Speed": "1 rpm of Time 0 s", "Pump_Speed": "2 rpm of Time 0 s"},
    ),
    "declared arguments": (
        'n [rpm],mode,"loss: P(n, mode) [W]"\n1,on,5\n1,off,6',
        {"loss": "5 6 W of n 1 1 rpm, mode on off"},
    ),
    "ranges": (
        "T [K],t [h]\n0…10,6\n10 - 20,7\n20 bis 30,8\n> 30,9",
        {"t": "6 7 8 9 h of T [0, 10] [10, 20] [20, 30] > 30 K"},
    ),
    "brackets": (
        'T [K];t [h]\n"[-4; 0,5)";1\n"]0,5; 6]";2',
        {"t": "1 2 h of T [-4, 0.5) (0.5, 6] K"},
    ),
    "ranges with their unit": (
        "Klasse;t [h]\n-40 bis 0 °C;5\n0 bis 60 °C;95",
        {"t": "5 95 h of Klasse [-40, 0] [0, 60] °C"},
    ),
    "From and To": (
        "T from [K],T to [K],t [h]\n0,10,1\n10,,2",
        {"t": "1 2 h of T [0, 10] ≥ 10 K"},
    ),
    "bins that join up": (
        "T_min [K],T_max [K],t [h]\n0,10,1\n10,20,2",
        {"t": "1 2 h of T [0, 10] [10, 20] K"},
    ),
    "a grid": (
        "eta [%]\nM [Nm] \\ n [rpm],1000,2000\n10,80,\n20,85,88",
        {"eta": "80 85 88 % of M 10 20 20 Nm, n 1000 1000 2000 rpm"},
    ),
    "a grid with a label over its columns": (
        "b [g/h]\n,n [rpm]\nM [Nm],1,2\n10,5,6",
        {"b": "5 6 g/h of M 10 10 Nm, n 1 2 rpm"},
    ),
    "a grid of names": (
        "C (pF),a,b\nx,1,2\ny,,3",
        {"C": "1 2 3 pF of row x x y, column a b b"},
    ),
    "blocks side by side": (
        "Name,Value,Unit,,t [s],v [V]\nm,1,kg,,0,5\n,,,,1,6",
        {"m": "1 kg", "v": "5 6 V of t 0 1 s"},
    ),
    "blocks above each other": (
        "t [s],v [V]\n0,5\n\nLayer,R [ohm]\nM1,2\n\nLayer,C [pF]\nM2,3",
        {"v": "5 V of t 0 s", "M1": "2 ohm", "M2": "3 pF"},
    ),
    "a unit once for all conditions": (
        "Name,Condition,Typ,Unit\nR,cold,45,mohm\n,hot,80,",
        {"R": "45 mohm", "R_2": "80 mohm"},
    ),
    "a first parameter that is a text": (
        "Name,Value,Unit\nT,K,-\nU,5,V", {"T": "'K'", "U": "5 V"},
    ),
    "limits for each temperature": (
        "Parameter,25 °C,,125 °C,,Unit\n,Min,Max,Min,Max,\nU,1,2,3,4,V",
        {"U_25_C": "[1, 2] V", "U_125_C": "[3, 4] V"},
    ),
    "a unit over limits": (
        "Parameter,Spannung [V],,\n,Min,Nenn,Max\nU,9,12,16", {"U": "12 V +4/-3"},
    ),
    "a column for each side of a tolerance": (
        "Merkmal;Nennmaß;oberes Abmaß;unteres Abmaß;Einheit\nd;10;0,1;-0,05;mm",
        {"d": "10 mm +0.1/-0.05"},
    ),
    "unsigned sides": ("Name,Value,Tol +,Tol -,Unit\nd,10,2,1,mm", {"d": "10 mm +2/-1"}),
    "a tolerance in percent": ("Name,Value,Unit,% Tolerance\nf,8,MHz,2", {"f": "8 MHz ± 2%"}),
    "a power of ten": ("Name,Value,Unit\nN,10^6,cycles", {"N": "1e6 cycles"}),
    "a unit beside limits": (
        "T [K],Min,Max,Unit\n1,2,3,V", {"Min": "2 V of T 1 K", "Max": "3 V of T 1 K"},
    ),
    "a unit over a group": (
        "t [s],T [°C],\n,front,rear\n0,1,2",
        {"T_front": "1 °C of t 0 s", "T_rear": "2 °C of t 0 s"},
    ),
    "a name over From and To": (
        "T [°C];;Dauer\nvon;bis;[h]\n-40;0;5", {"Dauer": "5 h of T [-40, 0] °C"},
    ),
    "bins as inequalities": (
        "T [K];t [h]\nT < 0,5;1\n0,5 ≤ T < 60;2\nT >= 60;3",
        {"t": "1 2 3 h of T < 0.5 [0.5, 60) ≥ 60 K"},
    ),
    "bins in words": (
        "T [K];t [h]\nunter 5;1\n5 bis unter 60;2\n60-90;3\n> 90 bis 99;4\n100+;5",
        {"t": "1 2 3 4 5 h of T < 5 [5, 60) [60, 90] (90, 99] ≥ 100 K"},
    ),
    "bins that run downwards": (
        "T [K];t [h]\n20…10;1\n10…0;2", {"t": "1 2 h of T [10, 20] [0, 10] K"},
    ),
    "a range that runs downwards": ("Name,Value\nU,-75 V to -150 V", {"U": "[-150, -75] V"}),
    "From and To as limits": ("Name,From,To,Unit\nU,9,16,V", {"U": "[9, 16] V"}),
    "limits that are left out": (
        "Name,Min,Max,Unit\na,> 5,10,V\nb,,< 1,V", {"a": "(5, 10] V", "b": "< 1 V"},
    ),
    "a column of signs": (
        "Name,Operator,Value,Unit\nI,<=,9,µA\nR,>,5,ohm\nU,=,1,V\nt,max.,2,s",
        {"I": "≤ 9 µA", "R": "> 5 ohm", "U": "1 V", "t": "≤ 2 s"},
    ),
    "a unit for each limit": (
        "Name,Min,Unit,Max,Unit\nI,100,µA,2,A\nU,1,V,2,V", {"I": "[100 µA, 2 A]", "U": "[1, 2] V"},
    ),
    "units that differ from row to row": (
        "Mode,I,Unit,t,Unit\nsleep,100,mA,90,min\nrun,2,A,2,h",
        {"Mode": "'sleep' 'run'", "I": "100 2000 mA", "t": "90 120 min"},
    ),
    "parameters in columns": (
        ",U,T\nMin,9,-40\nMax,16,85\nUnit,V,°C", {"U": "[9, 16] V", "T": "[-40, 85] °C"},
    ),
    "a dash in a row of letters": (
        "Dauer,Spannung,Zyklen\ns,V,-\n1,2,3",
        {"Spannung": "2 V of Dauer 1 s", "Zyklen": "3 - of Dauer 1 s"},
    ),
    "conditions that look like bins": (
        "Name,Test,Value,Unit,Section\na,T < 5 K,1,V,(3.1)\nb,T > 5 K,2,V,(3.2)\nr,,3 to 1,,",
        {"a": "1 V", "b": "2 V", "r": "'3 to 1'"},
    ),
    "phases called Low and High": (
        "Phase,t [s],v [m/s]\nLow,9,1\nHigh,4,2",
        {"Phase": "'Low' 'High'", "t": "9 4 s", "v": "1 2 m/s"},
    ),
    "a title that is no group": (
        "Log [V],,Rev B\nt [s],I [A],\n0,1,", {"I": "1 A of t 0 s"},
    ),
    "gears": ("Gang;i [-]\n1;3,5\n2;2\nR;-3", {"i": "3.5 2 -3 - of Gang 1 2 R"}),
    "limits as values": (
        "Mode,t [h],I [mA]\nsleep,99,≤ 100 µA\nrun,8,100…250",
        {"t": "99 8 h of Mode sleep run", "I": "≤ 0.1 [100, 250] mA of Mode sleep run"},
    ),
    "tolerances on values": (
        "t [s],U [V]\n0,5 ± 0.1\n1,600 mV ± 50", {"U": "5 ± 0.1, 0.6 ± 0.05 V of t 0 1 s"},
    ),
    "curves that each have their points": (
        "t [s],U [V],t [s],I [A]\n0,1,0,5\n1,2,0.5,6\n,,0.7,7",
        {"U": "1 2 V of t 0 1 s", "I": "5 6 7 A of t 0 0.5 0.7 s"},
    ),
    "a grid with units for a corner": (
        "eta [%]\nNm / rpm,1,2\n10,80,81", {"eta": "80 81 % of Nm 10 10 Nm, rpm 1 2 rpm"},
    ),
    "a grid with names for columns": (
        "I [A]\nT [K] \\ mode,off,on\n300,1,2", {"I": "1 2 A of T 300 300 K, mode off on"},
    ),
    "empty rows and columns": (
        ",t [s],a [V],,b [V],c [V]\n\n,0,1,,5,3\n\n,1,2,,4,4\n,2,3,,9,4",
        {"a": "1 2 3 V of t 0 1 2 s", "b": "5 4 9 V of t 0 1 2 s", "c": "3 4 4 V of t 0 1 2 s"},
    ),
}  # fmt: skip


@pytest.mark.parametrize("case", CLEAN)
def test_a_layout_is_read(case):
    text, expected = CLEAN[case]
    assert summaries(read(text, strict=True)) == expected


@pytest.mark.parametrize("case", CLEAN)
@pytest.mark.parametrize("suffix", [".xlsx", ".xml", ".yaml", ".cellml"])
def test_what_was_read_converts_on(case, suffix, tmp_path):
    document = read(CLEAN[case][0])
    mpfoconv.dump(document, tmp_path / f"a{suffix}")
    assert mpfoconv.diff(document, tmp_path / f"a{suffix}") == []


@pytest.mark.parametrize(
    ("heading", "name", "unit"),
    [("v [km/h]", "v", "km/h"), ("v (km/h)", "v", "km/h"), ("U / V", "U", "V"),
     ("M in Nm", "M", "Nm"), ("T_°C", "T", "°C"), ("T in K (inlet)", "T", "K"),
     ("Pressure mbar", "Pressure", "mbar"), ("I/mA", "I", "mA"), ("power_kw", "power", "kW"),
     ("radius_m", "radius", "m"), ("flow_kg/s", "flow", "kg/s"), ("U, mV", "U", "mV"),
     ("Time(s)", "Time", "s"), ("c [J/(kg*K)]", "c", "J/(kg*K)"),
     ("U (peak) [V]", "U_peak", "V"), ("e_kwh_per_kg", "e_kwh_per_kg", "kWh/kg")],
)  # fmt: skip
def test_a_unit_in_a_heading(heading, name, unit):
    document = read(f'x [m],"{heading}"\n0,7', strict=True)
    assert summaries(document) == {name: f"7 {unit} of x 0 m"}


@pytest.mark.parametrize(
    "heading",
    ["OCV (T=298.15K)", "Pa [Eng]", "U(t)", "Voltage (min)", "Phase (A)", "R_s", "coef_a", "L/D",
     "speed_m_s", "inertia_kg_m2", "Capacity at 25 °C", "time_to_60_mph", "T_in", "Flow smL/min",
     "R [25 °C]", "R (25 °C)"],
)  # fmt: skip
def test_no_unit_is_guessed(heading):
    document = read(f"x [m],{heading}\n0,7")
    assert list(summaries(document).values()) == ["7 of x 0 m"]
    assert codes(document.diagnostics) in (["no-unit"], ["unknown-unit"])


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Temp (C)", "degC"),
        ("Time [S]", "s"),
        ("Accel (g)", "gn"),
        ("Torque [nm]", "Nm"),
        ("Winkel [Grad]", "deg"),
    ],
)
def test_a_unit_that_the_quantity_cannot_have_is_read_as_meant(heading, unit):
    document = read(f"x [m],{heading}\n0,7")
    assert list(summaries(document).values()) == [f"7 {unit} of x 0 m"]
    assert codes(document.diagnostics) == ["doubtful-table"]


def test_a_row_of_symbols_is_no_row_of_units():
    assert summaries(read("time,temperature,voltage\nt,T,V\n0,1,2")) == {
        "T": "1 of t 0",
        "V": "2 of t 0",
    }


def test_one_message_names_every_unknown_unit():
    (message,) = messages(read("x [m],a [foo],b [baz]\n0,1,2"), "unknown-unit")
    assert "'foo' (cell B1), 'baz' (cell C1)" in message


@pytest.mark.parametrize(
    ("text", "expected", "places"),
    [
        ("Date,U [V]\n2024-01-01,5\n2024-01-02,6", {"U": "5 6 V"}, ["cells A2:A3"]),
        ("t [s],U [V]\n0,#NAME?\n1,6", {"U": "6 V of t 1 s"}, ["cell B2"]),
        ("t [s],U [V]\n0,5\n1,6\nSum,11", {"U": "5 6 V of t 0 1 s"}, ["cells A4:B4"]),
        (",t [s],U [V]\n0,5,1\n1,6,2", {"U": "1 2 V of t 5 6 s"}, ["cells A2:A3"]),
        ("Name,Value,Unit\nMotor\nJ,1,kg\nw,5 kg,V", {"J": "1 kg"}, ["cell A2", "cell B4"]),
        ("Name,Min,Max,Unit\na,1,2,V\nb,2,1,V", {"a": "[1, 2] V"}, ["cell A3"]),
        ("t [h]\nT [K] \\ U [V],9,12,Sum\n1,2,3,5\nSum,2,3,5", {"t": "2 3 h of T 1 1 K, U 9 12 V"},
         ["cells A4:D4", "cell D3"]),
        ("t [s],U [V]\n0,< 1\n" + "".join(f"{t},5\n" for t in range(1, 7)),
         {"U": "5 5 5 5 5 5 V of t 1 2 3 4 5 6 s"}, ["cell B2"]),
        ("t [s],U [V]\n0,-5\n1,(6)", {"U": "-5 V of t 0 s"}, ["cell B3"]),
        ("Name,Value,Upper tol,Lower tol,Unit\na,5,1,-1,mm\nb,5,2,1,mm",
         {"a": "5 mm ± 1", "b": "5 mm"}, ["cell C3"]),
        ("Nr,From [K],To [K],t [h]\n1,0,5,7\n2,5,9,8", {"t": "7 8 h of x [0, 5] [5, 9] K"},
         ["cells A2:A3"]),
        ("Class,T [K],t [h]\nA,0…5,7\nB,5…9,8", {"t": "7 8 h of T [0, 5] [5, 9] K"},
         ["cells A2:A3"]),
        ("t [s],n,Unit\n0,5,left\n1,6,right", {"n": "5 6 of t 0 1 s"}, ["cells C2:C3"]),
        ("Cold\nt [s],U [V]\n0,1\n\nHot\nt [s],U [V]\n0,3",
         {"U": "1 V of t 0 s", "U_Hot": "3 V of t 0 s"}, ["cell A5"]),
        ("Model,X\nSerial,123\n\nt [s],U [V]\n0,5", {"U": "5 V of t 0 s"}, ["cells A2:B2"]),
        ("[Head]\nRate,9\nDay,2024-01-01\n[Data]\nt [s],U [V]\n0,5", {"U": "5 V of t 0 s"},
         ["cells A2:B2"]),
    ],
)  # fmt: skip
def test_what_is_not_carried_is_reported_with_its_cell(text, expected, places):
    document = read(text)
    assert summaries(document) == expected
    assert [m.partition(": ")[0] for m in messages(document, "skipped-cells")] == places


@pytest.mark.parametrize(
    ("text", "expected", "said"),
    [
        ('Name,Value,Unit\nT,(40),°C\nP,"(1,250.50)",W\nU,5,V',
         {"T": "-40 °C", "P": "-1250.50 W", "U": "5 V"}, "'(40)' is read as negative, like B3"),
        ("t [s];U [V]\n0;2,5\n1;(1,5)\n2;3,5-", {"U": "2.5 -1.5 -3.5 V of t 0 1 2 s"}, "negative"),
        ('Name,Value,Unit\nx,"(0,1)",m\ny,2.5,m', {"x": "(0, 1) m", "y": "2.5 m"}, "as a range"),
        ("t [s],U [V]\n0,(4)\n1,(5)", {"t": "0 1 s", "U_V": "'(4)' '(5)'"}, "read as texts"),
        ("Name,Value,Unit\nm [kg],5,t", {"m_kg": "5 t"}, "both t and kg"),
        ("Name,Value [mm],Unit\nx,5,km", {"x": "5 km"}, "both km and mm"),
        ("Name\tWert\tEinheit\ns\t300.000\tkm", {"s": "300.000 km"}, "a decimal point"),
        ("eta\n0,1000,2000\n10,80,81\n20,85,88",
         {"eta": "80 81 85 88 of row 10 10 20 20, column 1000 2000 1000 2000"}, "corner of a grid"),
        ("z\n9,1,2\n0,3,4\n5,5,6", {"z": "3 4 5 6 of row 0 0 5 5, column 1 2 1 2"}, "corner"),
        ("0,1,2,3\n1,2,3,4\n2,3,4,5\n3,4,5,6",
         {"column_B": "1 2 3 4 of column_A 0 1 2 3", "column_C": "2 3 4 5 of column_A 0 1 2 3",
          "column_D": "3 4 5 6 of column_A 0 1 2 3"},
         "read as data"),
    ],
)  # fmt: skip
def test_a_doubtful_reading_is_reported(text, expected, said):
    document = read(text)
    assert summaries(document) == expected
    (message,) = messages(document, "doubtful-table")
    assert said in message


def test_a_column_takes_the_unit_in_which_its_numbers_are_exact():
    document = read("n [-],t\n1,1 a\n2,2 a\n3,20 h")
    assert summaries(document) == {"t": "8766 17532 20 h of n 1 2 3 -"}
    assert codes(document.diagnostics) == ["calendar-unit"]


def test_an_accent_that_is_stored_apart_stays_in_a_name():
    assert summaries(read("Name,Value,Unit\nLa\u0308nge,5,m")) == {"Länge": "5 m"}


def test_a_gap_keeps_vectors_side_by_side():
    document = read("n [rpm],M [Nm]\n1,\n1,6\n2,")
    assert summaries(document) == {"n": "1 1 2 rpm", "M": "NaN 6 Nm"}
    assert "cell B2" in messages(document, "doubtful-table")[0]


def test_rows_are_read_as_columns_where_there_is_no_header():
    document = read("t [s],0,1,2\nv [V],5,6,7")
    assert summaries(document) == {"v": "5 6 7 V of t 0 1 2 s"}
    assert codes(document.diagnostics) == ["doubtful-table"]


def test_titles_and_remarks_become_descriptions():
    document = read("Pump\n\nName,Value,Unit,Comment,Source\nAir density,1.2,kg/m^3,dry,ISO")
    assert document.about.description == "Pump"
    assert document.items[0].about.description == "Air density; dry; Source: ISO"


@pytest.mark.parametrize("name", ["n norm", "n_norm", "B", "*"])
def test_an_option_gives_a_column_its_unit(name):
    document = read("t [s],n norm\n0,5", column_units=[f"{name}=%"], strict=True)
    assert summaries(document) == {"n_norm": "5 % of t 0 s"}


def test_an_option_gives_a_parameter_its_unit_or_says_that_there_is_none():
    document = read("Name,Value\nmass,5", column_units=["mass=kg", "mas=g"])
    assert summaries(document) == {"mass": "5 kg"}
    assert [d.remedy for d in document.diagnostics] == ["did you mean 'mass'?"]


@pytest.mark.parametrize("option", ["mass", "mass=", "mass=kilogramme3x"])
def test_a_wrong_option_is_wrong_usage(option):
    with pytest.raises(mpfoconv.ConversionError) as raised:
        read("Name,Value\nmass,5", column_units=[option])
    assert raised.value.diagnostic.code == "usage"
