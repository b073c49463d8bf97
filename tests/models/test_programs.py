"""XPPAUT files and CAPD map strings. The meanings were compared with XPPAUT 6.11 itself."""

import pytest
from flint import fmpq

from stokes_checker import InputError
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.systems.field.point import field
from stokes_checker.problems.systems.values import bind
from stokes_checker.report.data import model_data
from stokes_producer import read_model
from stokes_producer.models.expression import Parser
from support import close, fails

TOML = """solve = ["a"]
[let]
r = "x - a"
[equations]
x = "-y - z"
y = "x + b*y"
z = "c + z*r"
[parameters]
a = 4
b = 0.2
c = "b^2"
"""
ODE = """# A comment, and one that goes on \\
y'=1
x'=-y-\\
   Z
dy/dT = lin(x,y)   # a user's function
" an active comment
PARAM a=4 , b=.2
lin(u,T)=u+b*t
z'=c+z*R
r=x-a
!c=b**2
i x=1.5 y=-1
z(0)=2
aux w=abs(x)+unused
unused=heav(t)
@ total=200, meth=rk4
set fast {a=5}
d
x'=nothing is read after the end
"""
CAPD = "par:a,b;var:x,y,z;fun:-y-z,x+b*y,b+z*(x-a);"
TEXTS = {".toml": TOML, ".ode": ODE, ".txt": CAPD}


@pytest.fixture
def ode(tmp_path):
    def read(text, **keys):
        (path := tmp_path / "my.ode").write_bytes(
            text if isinstance(text, bytes) else text.encode()
        )
        return read_model(path, **keys)

    return read


def test_an_ode_file_is_the_same_model_as_its_toml(ode, tmp_path):
    (path := tmp_path / "my.toml").write_text(TOML, encoding="utf-8")
    model = ode(ODE, solve="A")
    assert model[:-1] == read_model(path)[:-1]
    assert model.guesses == {"x": fmpq(3, 2), "y": ("-", 1), "z": 2, "a": 4}
    assert ode(ODE.replace("\n", "\r\n").encode("utf-16"), solve="a") == model
    assert ode(ODE, set={"B": "1/3", "X": 2}).values | {"c": 0} == {
        "a": 4,
        "b": fmpq(1, 3),
        "c": 0,
        "x": 2,
        "y": None,
        "z": None,
    }


@pytest.mark.parametrize(
    ("lines", "value"),
    [
        ("x'=2^3^2", 64),
        ("x'=2**3**2", 64),
        ("x'=-2^2", -4),
        ("x'=8/4/2+8/4*2-1-2", 2),
        ("x'=log(10)", 2.302585093),
        ("x'=LN(10)+log10(100)", 4.302585093),
        ("x'=PI", 3.141592654),
        ("x'=a+b\npar a,b=2", 2),
        ("x'=a*b*c*e\np a=2\nparams b=3\nnumber c=5\nn e=1e-1", 3),
        ("x'=p+d+i\np=3\nd = 4\ni=5", 12),
        ("x'=a\n!a=b*2\n!b=c\npar c=3", 6),
        ("x'=f(2)\nf(x)=x^2+g(1,x)\ng(y,z)=y-z*k\nk=x+3", 4 + 1 - 2 * 3),
    ],
)
def test_what_xppaut_means(lines, value, ode):
    model = ode(f"{lines}\ny'=0\nz'=0\ndone", note=None)
    assert close(field(model, bind(model, [Number(0)] * 3))[0].ball(), value)


def test_a_fixed_quantity_used_above_its_line_gets_a_note(ode):
    notes = []
    assert list(ode("x'=a\ny'=0\nz'=0\na=b+1\nb=x", note=notes.append).let) == ["b", "a"]
    assert "used above its line" in notes[0]


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        ("z'=delay(x,1)", "line 3, z, column 1: unknown symbol 'delay'"),
        ("z'=a\n\na=heav(x)", "line 5, a, column 1: unknown symbol 'heav'; it is not analytic"),
        ("z'=f(x)\nf(u)=ABS(u)", "line 4, f, column 1: unknown symbol 'ABS'; it is not analytic"),
        ("z'=sin(t)", "unknown symbol 't'; the equations must not depend on time"),
        ("z'=if(x>0)then(1)else(0)", "unknown symbol 'if'"),
        ("z'=n\nwiener n", "unknown symbol 'n'; it comes from the wiener of line 4"),
        ("z'=ran(1)", "noise is not supported"),
        ("z'=h(x)\ntable h file.tab", "it comes from the table of line 4"),
        ("z'=0\nglobal 1 x {x=0}", "line 4: global is not supported"),
        ("z'=0\nmarkov m 2", "line 4: markov is not supported"),
        ("z(t+1)=z", "line 3: z(t+1) defines a map"),
        ("z'=0\n@ meth=discrete", "line 4: meth=discrete"),
        ("z(t)=int{exp(-t)#z}", "line 3: z(t) is a Volterra equation"),
        ("z[1..2]'=0", "line 3: an array is not supported"),
        ("z'=x[1]", "an operator is missing"),
        ("\x1b[32mz'=x\x1b[0m", "line 3: it holds a terminal's colour code"),
        ("z'=0\n0=x+y", "line 4: an algebraic equation"),
        ("z'=0\n#include other.ode", "line 4: #include"),
        ("z'=2 x", "an operator is missing"),
        ("z'=1.234(5)", "an operator is missing"),
        ("z'=a\npar a=1/4", "line 4: cannot read 'a=1/4': XPPAUT reads only a decimal"),
        ("%[1..2]\nz[j]'=0\n%", "line 3: an array is not supported"),
        ("% [1..2]\nz[j]'=0\n%", "line 3: an array is not supported"),
        ("z'=0\n@ meth=discrete # or not", "line 4: meth=discrete"),
        ("z'=x % 2", "line 3, z, column 3: unexpected character '%'"),
        ("z'=b\npar a=2 % b=3", "'b'; it is set only in the comment of line 4"),
        ("z'=b\npar a=2 # B=3", "'b'; it is set only in the comment of line 4"),
        ("z'=a\npar a=1;5", "line 4: cannot read '5'"),
        ("z'=1+\\ # one\n2\npar a=\\\n1/4", "line 5: cannot read 'a=1/4'"),
        ("z'=0\ngood model", "line 4: XPPAUT takes 'good' for global; a comment starts with #"),
        ("z'=0\nParameters of Smith (1999)", "line 4: cannot read '(1999)': XPPAUT takes this"),
        ("z'=x\n+ y", "line 4: cannot read '+ y'; a comment starts with #, and a continued"),
        ("z'=x\nx*y - 1", "line 4: cannot read 'x*y - 1'"),
        ("z'=f(x,y)\nf(u, U)=u", "line 4: f has two arguments of the same name"),
        ("z'=b\n!b=x", "line 4: !b is a parameter, so it cannot use x"),
        ("z'=b\nk=2\n!b=f(1)\nf(u)=k", "line 5: !b is a parameter, so it cannot use k"),
        ("z'=a\n!a=a+1", "line 4: a definition is circular: a → a"),
        ("z'=a\npar a=1_000", "cannot read 'a=1_000'"),
        ("z'=a\npar a=1,A=2", "line 4: A is defined twice"),
        ("z'=a\na=b\nb=a", "line 4: a definition is circular"),
        ("z'=f(x)\nf(u)=f(u)", "line 4: f calls itself"),
        ("z'=f(x)\nf(u,v)=u", "takes 2 arguments"),
        ("z'=f(f(f(f(f(f(f(x)))))))\nf(u)=u+u+u+u+u+u+u+u", "written out"),
        ("", "three variables, not 2: x, y"),
    ],
)
def test_what_is_no_smooth_autonomous_equation_is_refused_by_name_and_line(lines, reason, ode):
    with fails(reason, InputError):
        ode(f"x'=y\ny'=z\n{lines}" if lines else "x'=y\ny'=x")


@pytest.mark.parametrize(
    ("lines", "keys", "parameters"),
    [
        ("z'=b\n!b=x", {"set": {"B": 2}}, {"b": 2}),
        ("z'=b\n!b=k\nk=y", {"parameters": {"b": 2}}, {"b": 2}),
        ("z'=b\n!b=x", {"solve": "b"}, {"b": None}),
        ("z'=a\n!a=a+1", {"set": {"a": 2}}, {"a": 2}),
        ("z'=a\n!a=b\n!b=a", {"set": {"a": 2}}, {"a": 2, "b": "a"}),
        ("z'=0\n!a=b\n!b=a\n!c=x\naux u=a+c", {}, {}),
    ],
)
def test_a_bad_parameter_does_no_harm_if_it_is_replaced_or_unused(lines, keys, parameters, ode):
    notes = []
    model = ode(f"x'=y\ny'=z\n{lines}", **keys, note=notes.append)
    assert model.parameters == parameters and not notes


def test_a_map_string_in_a_file_or_as_it_is(tmp_path):
    keys = {"set": {"b": 1}, "solve": "a"}
    (path := tmp_path / "rossler.txt").write_text(
        '"par:a,b;"\n"var:x,y,z;"\n"fun:-y-z,\n x+b*y,b+z*(x-a);";\n', encoding="utf-8"
    )
    assert read_model(path, **keys) == read_model(CAPD, **keys)
    assert model_data(read_model(CAPD, **keys))["equations"]["z"] == "b + z*(x - a)"
    assert model_data(read_model("time:t;var:x,y,z;fun:sqr(x+y),-x^2,0;"))["equations"] == {
        "x": "(x + y)^2",
        "y": "-x^2",
        "z": "0",
    }


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (CAPD, 'the parameter a has no value: give set={"a": VALUE}'),
        ("var:x,y,z;fun:x,y;", "3 variables but 2 functions"),
        ("var:x,y,z;fun:pow(x,2),y,z;", "unknown symbol 'pow'"),
        ("var:x,y,z;", "needs var:…; and fun:…;"),
        ("var:x,y,z;fun:x,y,z;fun:x,y,z;", "once each"),
        ("par:x;var:x,y,z;fun:x,y,z;", "defined twice"),
        ("time:u;var:x,y,z;fun:u,y,z;", "must not depend on time"),
        ("var:x,y,z;fun:y,z,x//2;", "expected a number"),
        ('IMap f("var:x,y,z;fun:y,z,x//2;");', "expected a number"),
        ('IMap f("var:x,y,z;"\n"fun:y,z,x" + more);', "line 2: a map string must be made of whole"),
        ('IMap f("var:x,y,z;fun:y,z,x"\n#if A\n"+1"\n#endif\n);', "line 2: a map string must be"),
        ('IMap f("var:x,y,z;fun:y,z,x);', "line 1: a map string must be made of whole"),
        (f'IMap f("{CAPD}");\nIMap g("{CAPD}");', "line 2: this is a second map string"),
        (f'IMap f("{CAPD}");\nf.setParameter("a", 2);', "the parameter a has no value"),
        ("var:x,y,z;fun:x(1),y,z;", "an operator is missing"),
    ],
)
def test_bad_map_strings(text, reason):
    with fails(reason, InputError):
        read_model(text)


def test_blanks_beside_a_parameter_s_sign_get_a_note(ode):
    notes = []
    assert ode("x'=a\ny'=0\nz'=0\npar a = 2", note=notes.append).parameters == {"a": 2}
    assert notes == ["line 4: XPPAUT itself may misread a blank beside = here"]


@pytest.fixture
def reading(ode):
    """The value of x' at the origin, and the notes, for lines that define x'."""

    def read(lines, encoding="utf-8"):
        notes = []
        model = ode(f"y'=0\nz'=0\n{lines}".encode(encoding), note=notes.append)
        return field(model, bind(model, [Number(0)] * 3))[2].ball(), notes

    return read


@pytest.mark.parametrize(
    "lines",
    [
        "% a comment\n  %% x'=1\n%\n% [1] Smith\n%x'=1\nx'=3",
        "x'=a\npar a=3;",
        "-----\nx'=a\nparams: a=3\n=====\ndone.\nx'=4",
        "done=3\nx'=done\nDone (at last)\nx'=4",
        "x'=a+b\npar a=1; b=2 ;",
        "x'=a\npar a=3 % rate",
        "x'=a\nnumber a=3;% rate = 1/s",
        "x'=1+\\ # a comment\n2",
        "x'=1+\\% a comment\n1+\\\\\n1",
        "x'=a+b\npar a=1,\\ # a comment\nb=2",
        "x'=3\n# \\alpha\n\n@ dt=0.1 # not discrete",
    ],
)
def test_comments_and_semicolons(lines, reading):
    assert reading(lines) == (3, [])


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        ("x'=3\n@ dt=0.1 # meth=discrete was wrong", "line 4: XPPAUT itself may obey meth="),
        ("x'=3\n@ dt=0.1 % meth=discrete was wrong", "line 4: XPPAUT itself may obey meth="),
        ("x'=1+\\ the first term\n2", "line 3: what follows \\ is skipped"),
        ("# the rate \\alpha\nx'=3", "line 3: XPPAUT itself cuts this line at \\"),
        ("x'=a\nend\npar a=3", "line 4 is skipped, as in XPPAUT: 'end' is no command"),
        ("Rössler model\nx'=3", "line 3 is skipped"),
        ("FitzHugh-Nagumo (1961), with a=2\nx'=3", "line 3 is skipped"),
        ("The model\nx'=3", "line 3 is skipped"),
        ("x'=3\ndrafts follow\nx'=4", "line 4: XPPAUT takes 'drafts' for done"),
        ("x '=3", "line 3: XPPAUT itself misreads the blank after the name"),
        ("dx /dt=3", "line 3: XPPAUT itself misreads the blank after the name"),
        ("par a=1\nf(u, a)=a*u\nx'=f(1,2)+f(1,1)", "line 4: XPPAUT itself ignores an argument"),
        ("par a=1\nf(A ,u)=a*u\nx'=f(3,1)", "line 4: XPPAUT itself ignores an argument"),
        ("f(\tx)=x\nx'=f(3)", "line 3: XPPAUT itself ignores an argument"),
        ("!a=b\n!b=c\n!c=e\n!e=3\nx'=a", "line 3: b is used above its line"),
        ("!a=f(1)\nf(u)=u*B\n!B=3\nx'=a", "line 3: B is used above its line"),
        ("x'=3\nf(u,u)=u\naux w=f(x,y)", "line 4: the unused f has two arguments of one name"),
        ("x'=3\\cdot 1", "line 3: XPPAUT itself cuts this line at \\"),
    ],
)
def test_what_may_surprise_a_user_of_xppaut_gets_a_note(lines, note, reading):
    value, notes = reading(lines)
    assert value == 3 and len(notes) == 1 and notes[0].startswith(note)


def test_a_blank_that_changes_nothing_gets_no_note(reading):
    assert reading("f(u, v)=u\ng(u, v)=v\nx' = f(3, 1)") == (3, [])


@pytest.mark.parametrize("encoding", ["latin-1", "mac-roman", "cp437"])
def test_only_a_comment_may_be_in_a_legacy_code_page(encoding, reading):
    lines = "# Rössler\n% µ\n\" ö\npar a=3 % µs\nx'=\\ # µ\na # ö\n@ dt=1 # µs\ndone\nö"
    assert reading(lines, encoding) == (3, [])
    for line in "x'=µ", "par µ=1", "µ=1":
        with fails("line 4 is not Unicode text", InputError):
            reading(f"# ö\n{line}", encoding)


@pytest.mark.parametrize(
    "source",
    [
        f'IMap f("{CAPD}");',
        f'capd::MpIMap field{{"{CAPD}", 3}}',
        f'auto *f = new IMap(R"({CAPD})");',
        f'const std::string formula = "{CAPD}";',
        f'// IMap old("var:u;fun:u;");\n/* Rössler\'s "field"\n*/ IMap f("{CAPD}"); // ö',
        'IMap f("par:a,b;" // "rates"; var:\n  "var:x,y,z;\\n" /* ö */ "fu"\n'
        '"n:-y-z,x+b*y,\\\nb+z*(x-a);"\n);',
        '// ö\n"par:a,b;" // rates\n"var:x,y,z;fun:-y-z,x+b*y,b+z*(x-a);";',
        f'#include "capd/capdlib.h"\nint main() {{\n  IMap f("{CAPD}");\n  cout << "done";\n}}',
    ],
)
def test_a_map_string_in_pasted_source(source, tmp_path):
    keys = {"set": {"b": 1}, "solve": "a"}
    (path := tmp_path / "field.cpp").write_bytes(source.encode("latin-1"))
    assert read_model(path, **keys) == read_model(source, **keys) == read_model(CAPD, **keys)


def test_a_map_string_itself_must_be_unicode(tmp_path):
    (path := tmp_path / "field.cpp").write_bytes(b'// \xb5\nIMap f("var:x,y,z;"\n"par:\xb5;");')
    with fails("line 3 is not Unicode text", InputError):
        read_model(path)


@pytest.mark.parametrize(
    "line", [f'# IMap f("{CAPD}");', f'name = "{CAPD}"', f"name = 'IMap f(\"{CAPD}\");'"]
)
def test_toml_that_quotes_a_map_string_stays_toml(line, tmp_path):
    (path := tmp_path / "my.toml").write_text(f'{line}\nf = "Z^3"', encoding="utf-8")
    assert read_model(path).f == read_model(f="Z^3").f


@pytest.fixture
def parsers(monkeypatch):
    """For each expression that is parsed, the names that its parser is given."""
    seen, start = [], Parser.__init__

    def counted(self, key, text, language):
        seen.append(language.names)
        start(self, key, text, language)

    monkeypatch.setattr(Parser, "__init__", counted)
    return seen


def test_too_many_variables_are_refused_before_any_is_parsed(parsers, tmp_path):
    names = [f"x{n}" for n in range(2000)]
    (path := tmp_path / "many.ode").write_text("".join(f"{x}'={x}\n" for x in names), "utf-8")
    for model in path, "var:{0};fun:{0};".format(",".join(names)):
        with fails("at most 16 variables, not 2000: x0, x1", InputError):
            read_model(model)
    assert parsers == []


def test_the_names_are_not_copied_for_each_definition(parsers, tmp_path):
    lines = [f"par a{n}={n}\nq{n + 1}=q{n}+a{n}" for n in range(100)]
    text = "\n".join(["x'=y", "y'=z", "z'=q100", "q0=x", *lines])
    (path := tmp_path / "many.ode").write_text(text, "utf-8")
    model = read_model(path)
    assert model.parameters["a7"] == 7 and len(model.let) == 101
    assert sum({id(names): len(names) for names in parsers}.values()) == 204
