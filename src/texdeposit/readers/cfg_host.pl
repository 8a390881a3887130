# Runs a crossrefware configuration file for perl.py, which describes the messages.

# Defined before any pragma or variable, so that the file's code sees none of ours.
sub texdeposit_evaluate { eval $_[0] }

use strict;

# crossrefware has imported it by the time that it runs the file.
sub strftime { require POSIX; goto &POSIX::strftime }

my $SECONDS_ALLOWED = 20;

open(my $requests, '<&', \*STDIN)  or die $!;
open(my $replies,  '>&', \*STDOUT) or die $!;
open(STDOUT, '>&', \*STDERR) or die $!;    # what the file prints must not pass for a reply
binmode $_ for $requests, $replies;
select((select($replies), $| = 1)[0]);

sub texdeposit_request {
    my $line = <$requests> // exit;
    chomp $line;
    return map { pack 'H*', $_ } split / /, $line, -1;
}

sub texdeposit_reply {
    my @words = map { my $word = "$_"; utf8::encode($word); unpack 'H*', $word } map { $_ // '' } @_;
    print {$replies} "@words\n";
}

# The end of a control word, with the spaces that TeX skips after it.
$LaTeX::ToUnicode::endcw = qr/(?<=[A-Za-z])(?![A-Za-z])\s*/;

my ($file, $code, @names) = texdeposit_request();
my $wants_characters = $code =~ /^\s*use\s+utf8\b/m;
$file =~ s/["\n]/_/g;
alarm $SECONDS_ALLOWED;
texdeposit_evaluate("package main;\n#line 1 \"$file\"\n$code");
alarm 0;
my $error = $@;
my $hook = main->can('LaTeX_ToUnicode_convert_hook');
{
    no strict 'refs';
    texdeposit_reply($error, $hook ? 'hook' : '', (map { ${"main::$_"} } @names), %{'main::BibentryToCrossref'});
}

while (1) {
    my ($text) = texdeposit_request();
    utf8::decode($text) if $wants_characters;
    alarm $SECONDS_ALLOWED;
    my $converted = eval { $hook->($text, {}) };
    alarm 0;
    texdeposit_reply($@, $converted);
}
