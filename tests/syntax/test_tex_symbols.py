import re

import pytest

from mpfoconv.syntax.tex_symbols import COMMANDS, UnsafeTeX, sanitised, symbol, symbols
from tests.support import ROOT


@pytest.mark.parametrize(
    ("name", "tex"),
    [
        ("alpha_m", r"\alpha_{m}"),
        ("g_Na_max", r"g_{\mathrm{Na},\mathrm{max}}"),
        ("m_inf", r"m_{\infty}"),
        ("R1", "R_{1}"),
        ("τ_h", r"\tau_{h}"),
        ("alphabet", r"\mathit{alphabet}"),
        ("fast_sodium_current", r"\text{fast\textunderscore{}sodium\textunderscore{}current}"),
        ("U-trans", r"\text{U-trans}"),
        ("_x", r"\text{\textunderscore{}x}"),
    ],
)
def test_a_name_becomes_its_symbol(name, tex):
    assert symbol(name) == tex


def test_different_names_never_share_a_symbol():
    assert len(set(symbols(["k1", "k_1", "m_inf", "m_infinity", "x"]).values())) == 5


@pytest.mark.parametrize(
    ("given", "tex"),
    [
        (r"U_\text{max}", r"U_{\text{max}}"),
        (r"$\hat U^*$", r"\hat{U}^{*}"),
        (r"\Delta T_1", r"\Delta T_{1}"),
        ("λ'", r"\lambda'"),
        (r"\text{a_b}", r"\text{a\textunderscore{}b}"),
    ],
)
def test_an_allowed_attribute_gets_its_braces(given, tex):
    assert sanitised(given) == tex


@pytest.mark.parametrize(
    "given",
    [
        *(r"\input{other}", r"\def\x{1}", r"\text{\input{other}}", "^^5cinput", "x%", "a$b", "a&b"),
        *("x_", "x_1_2", "x^2'", "{x", "x}", r"\frac{1}", r"\text{a", "x\\", r"a\\b", "x" * 201),
    ],
)
def test_anything_else_is_refused(given):
    with pytest.raises(UnsafeTeX):
        sanitised(given)


def test_the_manual_lists_exactly_the_allowed_commands():
    manual = (ROOT / "docs/datasheets.md").read_text(encoding="utf-8")
    table = re.search(r"\| Kind \| Commands \|.*?\n\n", manual, re.DOTALL)[0]
    assert set(re.findall(r"\\[A-Za-z]+", table)) == {c for c in COMMANDS if c[1:].isalpha()}
