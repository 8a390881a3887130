"""TeX text to rich text."""

import pytest
from support import HERE, converter

from texdeposit.latex.macro_files import macro_file
from texdeposit.latex.source import blank_comments
from texdeposit.model.diagnostics import InputError, Location


def convert(source, preamble=""):
    made = converter(preamble)
    return made.plain(blank_comments(source), HERE), [str(message) for message in made.report.diagnostics]


BUILT_IN = [
    (r"Erd\H{o}s, G\"odel, {\'E}cole, Fran\c cois, Dvo\v r\'ak", "Erdős, Gödel, École, François, Dvořák"),
    (r"Mart\'{\i}n, na\"\i ve, \v\j", "Martín, naïve, ǰ"),
    (r"Th\'{\^e} Nguy\~{\^e}n Vi\d{\^e}t L\={\"u} \'\^o", "Thế Nguyễn Việt Lǖ ố"),
    (r"Th{\o}r \AA ngstr\"om Stra\ss e \L ukasz", "Thør Ångström Straße Łukasz"),
    (r"\~{}user \^{}", "~user ^"),
    (r"1--2, a---b, a-{}-b, ``quoted'', `single', O'Neil's, ?`si", "1–2, a—b, a--b, “quoted”, ‘single’, O'Neil's, ¿si"),
    (r"\texttt{--help} \verb|\x{%}--|", r"--help \x{%}--"),
    (r"50\% \& \$1 \#2 a\_b \{c\}", "50% & $1 #2 a_b {c}"),
    (r"\TeX book, \LaTeX\ and \LaTeXe{} by \BibTeX", "TeXbook, LaTeX and LaTeX2e by BibTeX"),
    (r"A.~B.\,C\\[2pt] D\newline E\\ [sic]", "A. B. C D E [sic]"),
    (r"{\em a} {\bf b} {\sc c} \textsf{d} {\small e}", "a b c d e"),
    ("a% remark\n   b % more\nc", "ab c"),
    ("\\TeX% remark\nbook", "TeXbook"),
    (r"\url{https://example.org/~a/b%20c_d#e--f&g} h", "https://example.org/~a/b%20c_d#e--f&g h"),
    (r"\url{https://example.org/a\_b\%20\#c} \url|x.org/{a}| \path=a_b=", "https://example.org/a_b%20#c x.org/a a_b"),
    ("\\url{https://example.org/a%\nb}", "https://example.org/ab"),
    (r"\href{https://example.org/%7Ex}{the \emph{site}}", "the site"),
    (r"https://example.org/~me/a--b%20c", "https://example.org/~me/a--b%20c"),
    (r"3\penalty0 (2):\penalty0 1\hskip 1em plus 0.5em minus 0.4em\relax x\kern-.02em y", "3(2):1 xy"),
    (r"\hfuzz=2pt \spacefactor1000 \advance\hsize by 3pt a\hspace*{-1em}b\vspace{2pt}", "ab"),
    (r"\raise.5ex\hbox to 3em{a}\raisebox{1pt}[0pt]{b}\makebox[1cm][l]{c}\setbox0=\hbox{d}", "abc"),
    (r"\font\odd=logo10 at 9pt {\odd META}", "META"),
    (r"\char65\char`\B \symbol{'103}\char" + '"44', "ABCD"),
    (r"\MakeUppercase{\'e\ae} \lowercase{AB} \romannumeral 14", "ÉÆ ab xiv"),
    (r"a \unskip, b\ignorespaces   c", "a, bc"),
    (r"Title\thanks{Paid for.}\footnote[2]{Note.}\label{x}", "Title"),
    (r"Sobolev\cprime s \polhk{a} \Dbar okovi\'c", "Sobolevʹs ą Đoković"),
    (r"\textalpha\ \CYRZH\ \textyen", "α Ж ¥"),
    (r"H\textsubscript{2}O, 10\textsuperscript{3}, 2\textsuperscript{nd}", "H₂O, 10³, 2nd"),
    (r"\begin{otherlanguage}{french}oui\end{otherlanguage} \enquote{a}", "oui “a”"),
    ("a\x00b\x07c\x1bd\u00ade", "abcde"),
    ("e\u0301", "é"),
    (r"a\end{}}b", "ab"),
]


@pytest.mark.parametrize(("source", "expected"), BUILT_IN)
def test_built_in_commands(source, expected):
    assert convert(source) == (expected, [])


DEFINED = [
    (r"\newcommand{\x}[2]{#2-#1}", r"\x ab \x{cd}{ef}", "b-a ef-cd"),
    (r"\newcommand*\x[2][no]{#1/#2}", r"\x{a} \x[yes]{b} \x[{]}]c", "no/a yes/b ]/c"),
    (r"\def\x#1.#2\end{#2 #1}", r"\x a b.c d\end", "c d a b"),
    (r"\def\x(#1){<#1>}", r"\x(a{)}b) c", "<a)b> c"),
    (r"\def\a{1}\let\b=\a\def\a{2}", r"\a\b", "21"),
    (r"\def\a{1}\edef\b{\a\noexpand\a}\def\a{2}", r"\b", "12"),
    (r"\newcommand\x{a}\providecommand\x{b}\providecommand\y{c}", r"\x\y", "ac"),
    (r"\def\x{a}", r"{\def\x{b}\x}\x{\gdef\x{c}}\x{\global\def\x{d}}\x", "bacd"),
    (r"\def\outer@#1{\def\inner##1{#1##1}}", r"\outer@ a\inner b", "ab"),
    (r"\ifx\undefined\x \def\x{a}\else\def\x{b}\fi \ifx\undefined\x \def\x{c}\fi", r"\x", "a"),
    (r"\expandafter\ifx\csname y\endcsname\relax\expandafter\def\csname y\endcsname{a}\fi", r"\y", "a"),
    (r"\newif\ifon \ontrue \ifon\def\x{a}\else\def\x{b}\fi", r"\x\onfalse\ifon c\else d\fi", "ad"),
    (r"\iffalse\ifpdf\fi\def\x{a}\else\def\x{b}\fi", r"\x", "b"),
    (r"\def\x#1{\ifcase#1 a\or b\else c\fi\ifnum#1>0 +\fi}", r"\x0\x1\x7", "ab+c+"),
    (r"\def\x{\@ifstar{s}{\@ifnextchar[{o}{n}}}", r"\x* \x[ \x.", "s o[ n."),
    (r"\NewDocumentCommand\x{s o m}{\IfBooleanT{#1}{*}\IfValueT{#2}{#2:}#3}", r"\x{a} \x*[b]{c}", "a *b:c"),
    (r"\newcommand\x[1]{\ifthenelse{\equal{#1}{}}{none}{#1}}", r"\x{} \x{a}", "none a"),
    (r"\newcommand\x{it\xspace}", r"\x is, \x.", "it is, it."),
    (r"\newenvironment{x}[1]{(#1:}{)}", r"\begin{x}{a}b\end{x}", "(a:b)"),
    (r"\DeclareUrlCommand\mail{}\urldef\home\url{x.org/~a}", r"\mail{a_b} \home", "a_b x.org/~a"),
    (r"\newcommand\site[1]{\url{https://x.org/#1}}", r"\site{a_b~c}", "https://x.org/a_b~c"),
    (r"\renewcommand{\d}{dee}", r"\d", "dee"),
    (r"\def\TeX{T\kern-.1em\lower.5ex\hbox{E}X}\renewcommand\url[1]{}", r"\TeX\ \url{x.org}", "TeX x.org"),
    (r"\providecommand\doi[1]{https://doi.org/#1}", r"\doi{10.1000/a_b}", "https://doi.org/10.1000/a_b"),
    (r"\providecommand{\doi}{doi: \begingroup\urlstyle{rm}\Url}", r"\doi{10.1000/a--b}.", "doi: 10.1000/a--b."),
    (r"\AtBeginDocument{\def\x{a}}\tikzset{\def\x{b}} % \def\x{c}", r"\x", "a"),
]


@pytest.mark.parametrize(("preamble", "source", "expected"), DEFINED)
def test_definitions(preamble, source, expected):
    assert convert(source, preamble) == (expected, [])


@pytest.mark.parametrize(
    ("source", "expected"),
    [(r"\odd{kept}", "kept"), (r"an \odd one", "an odd one"), (r"\odd{} one", "odd one"), (r"\odd[x]{kept}", "kept")],
)
def test_unknown_macro_keeps_its_argument_or_its_name(source, expected):
    text, [message] = convert(source)
    assert text == expected
    assert r"\newcommand{\odd}" in message


def test_unknown_macro_is_reported_once_with_its_lines():
    made = converter()
    made.plain("a\n\\odd \\odd", Location("one.bbl", 10))
    made.plain(r"\odd", Location("two.bbl", 4))
    [message] = map(str, made.report.diagnostics)
    assert message.startswith(r"one.bbl:11: warning: The command \odd is unknown")
    assert message.endswith("(2 places; also two.bbl:4)")


def test_styles_nest_and_emphasis_toggles():
    text = converter().text(r"a \emph{b \emph{c} \textbf{d}} x\textsuperscript{2}", HERE)
    assert [(span.text, span.styles) for span in text] == [
        ("a ", ()),
        ("b ", ("italic",)),
        ("c", ()),
        (" ", ("italic",)),
        ("d", ("italic", "bold")),
        (" x", ()),
        ("2", ("sup",)),
    ]


def test_journal_outranks_paper_except_by_providecommand():
    made = converter()
    made.learn(r"\def\a{journal}\providecommand\b{journal}\def\TeX{tech}", HERE, "journal")
    made.fix_definitions()
    made.learn(r"\def\a{paper}\def\b{paper}", HERE)
    made.learn(r"\def\emph#1{}\def\own{package}", HERE, "package")
    assert made.plain(r"\a\ \b\ \TeX\ \emph{\own}", HERE) == "journal paper tech package"


def test_one_papers_definitions_do_not_reach_the_next():
    journal = converter(r"\def\x{a}")
    journal.copy().learn(r"\def\x{b}", HERE)
    assert journal.copy().plain(r"\x", HERE) == "a"


@pytest.mark.parametrize(
    "source",
    [
        r"\def\a{\a}\a",
        r"\def\a{x\a\a}\a",
        r"\def\a#1{\a{#1#1}}\a x",
        r"\def\a{\'{\a}}\a",
        r"\def\a{\a}\edef\b{\a}",
        r"\def\a{\a}$\a$",
        r"\def\a{\csname\a}\a",
        r"\def\a{\expandafter\a\a}\a",
        r"\def\a{\ifnum\a}\a",
        "{" * 100_000,
        r"\emph{" * 100_000,
    ],
    ids=lambda source: source[:24],
)
def test_endless_text_is_refused_at_its_line(source):
    with pytest.raises(InputError, match=r"test\.tex:1: The TeX text here (never stops|is nested)"):
        convert(source)


@pytest.mark.parametrize("library", ["kernel", "logos", "packages", "styles"])
def test_built_in_macros_rest_only_on_known_commands(library):
    made = converter()
    made.use_labels({("cite", "1"): "1", ("ref", "1"): "1"})
    for name in macro_file(library).definitions:
        made.plain(name + "{1}{1}{1}{1}", HERE)
    assert len(macro_file(library).definitions) > 20
    assert not made.report.diagnostics


MATHS = [
    (r"$L^p(\mathbb{R}^n)$", "Lᵖ(ℝⁿ)"),
    (r"\(x_{ij}^2 \le \alpha_1\)", "xᵢⱼ² ≤ α₁"),
    (r"$\frac{a+b}{2}$, $\sqrt{2}$, $\frac12$", "(a+b)/2, √2, 1/2"),
    (r"$C^*$-algebras, $L^\infty$, $x^{q/2}$", "C*-algebras, L^∞, x^(q/2)"),
    (r"${\rm SL}_2({\bf Z})$, $\mathcal{O}$, $\germ g$", "SL₂(Z), 𝒪, 𝔤"),
    (r"$O(n \log n)$, $\operatorname{Spec} A$", "O(n log n), Spec A"),
    (r"$a \not= b \not\in C \not\subset D$", "a ≠ b ∉ C ⊄ D"),
    (r"$p$-adic ${\chi}$ $\to$ $\hookrightarrow$", "p-adic χ → ↪"),
    (r"$\frac{a}{b}c$, $\sqrt{2}n$, $\mathop{\rm Re} z$, $a:=b$", "(a/b)c, (√2)n, Re z, a := b"),
    (r"\let\bb\mathbb\let\old\phi\let\phi\varphi\let\t\otimes $\bb Z\t\old\phi$", "ℤ⊗ϕφ"),
    (r"$\hat a$, $f'$", "â, f′"),
    (r"$x \text{ if \"a} \mbox{ or $y$}$", "x if ä or y"),
    (r"$\R^\n$ and \R, $\Aut G$", "ℝ² and ℝ, Aut G"),
    (r"$a<b$ \& $\{50\%\}$", "a < b & {50%}"),
    (r"$\TeX$ $ $", "TeX"),
    (r"a \[x^2\] b $$y$$ \begin{align*} a&=b \\ c&=d \end{align*}", "a x² b y a = b; c = d"),
    (r"H$_2$O and $^{14}$C", "H₂O and ¹⁴C"),
]


@pytest.mark.parametrize(("source", "expected"), MATHS)
def test_maths_as_readable_text(source, expected):
    preamble = r"\newcommand\R{\ensuremath{\mathbb R}}\def\n{2}\DeclareMathOperator{\Aut}{Aut}"
    assert convert(source, preamble) == (expected, [])


@pytest.mark.parametrize(
    ("source", "expected", "cause"),
    [
        (r"$\odd + \odd{x}$", "odd+x", r"\odd is unknown"),
        (r"$x^$", "x^", "cannot be read"),
        (r"costs $5", "costs $5", "never closed"),
    ],
)
def test_faulty_maths_is_kept_and_reported(source, expected, cause):
    text, [message] = convert(source)
    assert text == expected
    assert cause in message
