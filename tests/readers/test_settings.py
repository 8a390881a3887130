"""texdeposit.toml and crossrefware's .cfg."""

import pytest
from support import CFG, SETTINGS, texts


def test_nearest_settings_above_the_paper_apply(journal):
    journal.write("vol/texdeposit.toml", SETTINGS.replace("of Tests", "Below") + 'language = "german"')
    journal.rpi(name="vol/one/paper")
    root = journal.deposit("vol/one/paper.tex")
    assert texts(root, "full_title") == ["Journal Below"]
    assert texts(root, "@language") == ["de"]


def test_paper_outranks_settings_and_flag_outranks_both(journal):
    journal.write("texdeposit.toml", SETTINGS + 'license = "CC0"\n[crossref]\nschema = "5.5.0"')
    journal.rpi(license="CC-BY-4.0", paperUrl="https://example.org/own")
    root = journal.deposit()
    assert root.get("version") == "5.5.0"
    assert texts(root, "license_ref") == ["https://creativecommons.org/licenses/by/4.0/"]
    assert texts(root, "resource") == ["https://example.org/own"]
    assert journal.deposit(schema="5.4.0").get("version") == "5.4.0"


def test_url_patterns(journal):
    patterns = '{year}/{volume}/{job}?id={doi}"\npdf_url_pattern = "https://example.org/{first_page}.pdf'
    journal.write("texdeposit.toml", SETTINGS.replace("{suffix}", patterns))
    journal.rpi(name="my paper", doi="10.5555/a#b", volume="3", startpage="7")
    assert texts(journal.deposit("my paper"), "resource") == [
        "https://example.org/2026/3/my%20paper?id=10.5555/a%23b",
        "https://example.org/7.pdf",
        "https://example.org/7.pdf",
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1234-5679", "1234-5678", 'texdeposit.toml:8: error: The ISSN "1234-5678" has a wrong check digit'),
        ('issn = "1234-5679"', "", "texdeposit.toml: error: The setting issn under [journal] is missing"),
        ('"1234-5679"', "12345679", "texdeposit.toml:8: error: The setting journal.issn must be text"),
        ("production@", "production at ", "texdeposit.toml:3: error: The email"),
        ('"Production"', "“Production”", "texdeposit.toml:2: error: This is not valid TOML"),
        ("{suffix}", "{sufix}", "texdeposit.toml:9: error: The url_pattern"),
        ("{suffix}", "{issue}", "paper.rpi: error: The URL pattern at texdeposit.toml:9 needs {issue}"),
        ("url_pattern", "#", "paper.rpi: error: The paper has no URL"),
        ("[journal]", '[journal]\nmacros = "gone.tex"', "texdeposit.toml:7: error: The macro file gone.tex does not"),
        ("[depositor]", "version = 2\n[depositor]", "texdeposit.toml:1: error: This texdeposit reads settings up to"),
    ],
)
def test_faulty_settings_give_one_error(journal, old, new, message):
    journal.write("texdeposit.toml", SETTINGS.replace(old, new))
    journal.rpi()
    assert journal.deposit() is None
    assert [found[: len(message)] for found in journal.messages] == [message]


@pytest.mark.parametrize(
    ("line", "nearest"), [('licence = "x"', "license under [journal]"), ('email = "x"', "email under [depositor]")]
)
def test_unknown_key_is_reported_with_the_nearest(journal, line, nearest):
    journal.write("texdeposit.toml", SETTINGS + line)
    journal.rpi()
    assert journal.deposit() is not None
    [message] = journal.messages
    assert message.startswith("texdeposit.toml:10: warning")
    assert message.endswith(f"The nearest is {nearest}.")


def test_missing_settings_say_how_to_make_them(journal):
    (journal / "texdeposit.toml").unlink()
    journal.rpi()
    assert journal.deposit() is None
    [message] = journal.messages
    assert "texdeposit init" in message


def test_one_deposit_has_one_depositor(journal):
    journal.write("other/texdeposit.toml", SETTINGS.replace("Production", "Another"))
    journal.rpi()
    journal.rpi(name="other/paper", doi="10.5555/other")
    assert journal.deposit("paper", "other/paper") is None
    assert "Make a deposit for each" in journal.messages[0]


@pytest.fixture
def paper(journal):
    journal.rpi(paperUrl="https://example.org/p", title=r"A\Long B")
    journal.bbl("\\site{a.org/x}\n\\loud{two\nlines} café % remark")
    journal.write("paper.aux", "\\bibdata{refs}\n")
    journal.write("refs.bib", "@webpage{k1, title={T}}")
    return journal


def test_plain_cfg_needs_no_perl(paper, monkeypatch):
    monkeypatch.setenv("PATH", "")
    more = r"""use strict; our $fullTitle="Ann's \"Q\" &amp; A"; # a remark
        $depositorEmail = "me@example.org"; $abbrevTitle = 'O\'J. #1'; $coden = "CODEN";
        %BibentryToCrossref = ('WEBPAGE' => 'blog',  # another (remark)
                               MISC => "other",);
        1;"""
    root = paper.deposit(config=paper.write("journal.cfg", CFG + more))
    assert texts(root, "journal_metadata/*") == ['Ann\'s "Q" & A', "O'J. #1", "1234-5679"]
    assert texts(root, "email_address") == ["me@example.org"]
    assert texts(root, "citation/@type") == ["blog"]


HOOK = r"""
$fullTitle = join " ", "Revue", "générale";
%BibentryToCrossref = map { $_ => 'blog' } qw(WEBPAGE);
print "chatter\n";
open my $log, '>>', 'starts.log'; print $log "start\n"; close $log;
sub shout { uc shift }
sub LaTeX_ToUnicode_convert_hook {
    my ($string, $options) = @_;
    my $endcw = $LaTeX::ToUnicode::endcw;
    die "no options" if ref $options ne 'HASH' || $options->{html};
    $string =~ s/\\Long$endcw/\\x{2014}/g;
    $string =~ s/\\site$endcw/https:\/\//g;
    $string =~ s/\\loud$endcw\{(.*?)\}/shout($1) . '\x{005C}\x{007B}'/ge;
    $string =~ s/café/thé \x{2603}/;
    return $string;
}
1;
"""


@pytest.mark.needs("perl")
@pytest.mark.parametrize("pragma", ["", "use utf8;\n"])
def test_cfg_with_code_runs_in_one_perl_process(paper, pragma):
    paper.rpi(name="second", doi="10.5555/2", paperUrl="https://example.org/2", title=r"\Longer")
    root = paper.deposit("paper", "second", config=paper.write("journal.cfg", pragma + CFG + HOOK))
    assert texts(root, "full_title") == ["Revue générale"]
    assert texts(root, "title") == ["A—B", "Longer"]
    assert texts(root, "unstructured_citation") == ["https://a.org/x TWO LINES\\{ thé ☃"]
    assert texts(root, "citation/@type") == ["blog"]
    assert (paper / "starts.log").read_text() == "start\n"


@pytest.mark.needs("perl")
@pytest.mark.parametrize("code", ["sub broken {{", "sub LaTeX_ToUnicode_convert_hook { die 'no' }"])
def test_faults_in_perl_code_are_reported_at_their_line(paper, code):
    paper.write("journal.cfg", CFG + code)
    assert paper.deposit(config="journal.cfg") is None
    assert any(message.startswith("journal.cfg:6: error: Perl stopped") for message in paper.messages)


def test_cfg_with_code_says_when_perl_is_missing(paper, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert paper.deposit(config=paper.write("journal.cfg", CFG + HOOK)) is None
    assert "perl was not found" in paper.messages[0]


@pytest.mark.needs("perl")
@pytest.mark.parametrize("opening", ["", "use POSIX qw(strftime);"])
def test_a_cfg_may_call_strftime(journal, opening):
    journal.write("journal.cfg", opening + CFG + '$timestamp = strftime("%Y%m%d%H%M%S", gmtime(86400));')
    journal.rpi(paperUrl="https://example.org/p")
    assert journal.deposit(config="journal.cfg").findtext("head/timestamp") == "19700102000000"
