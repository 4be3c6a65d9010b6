# A connection that stays open, and what Linux's /proc shows of its backend.
package IdaqTest::Backend;

use strict;
use warnings;

use PostgreSQL::Test::Utils qw(slurp_file);
use Time::HiRes qw(time usleep);

sub new
{
	my ($class, $node, $setup) = @_;
	my $self = bless { node => $node }, $class;

	$self->{psql} = $node->background_psql('postgres', on_error_stop => 0);
	$self->{psql}->set_query_timer_restart;
	$self->{pid} = $self->query('SELECT pg_backend_pid()');
	$self->query("LOAD 'idaq'; " . ($setup // ''));
	return $self;
}

sub pid { return shift->{pid}; }

# Returns the output, and dies of any error.
sub query
{
	my ($self, $sql) = @_;

	return $self->{psql}->query_safe($sql);
}

# Sends a statement without waiting for its end.
sub start
{
	my ($self, $sql) = @_;

	$self->{psql}->query_until(qr/started\n/, "\\echo started\n$sql;\n");
	return;
}

# Waits for the end of the started statement, and returns its SQLSTATE.
sub finish
{
	my ($self) = @_;
	my ($state) = $self->{psql}->query('\echo state :SQLSTATE') =~ /state (\w{5})$/;

	$self->{psql}{stderr} = '';
	return $state;
}

sub sqlstate_of
{
	my ($self, $sql) = @_;

	$self->start($sql);
	return $self->finish;
}

# $how is "cancel" or "terminate".
sub interrupt
{
	my ($self, $how) = @_;

	$self->{node}->safe_psql('postgres', "SELECT pg_${how}_backend($self->{pid})");
	return;
}

sub quit
{
	my ($self) = @_;

	$self->{psql}->quit;
	return;
}

# Ends psql once its backend is gone, and returns what it last complained of.
sub last_words
{
	my ($self) = @_;

	$self->wait_until('it is gone', sub { !-d "/proc/$self->{pid}" });
	$self->{psql}{run}->finish;
	return $self->{psql}{stderr};
}

# The ids of its threads, the main one left out.
sub threads
{
	my ($self) = @_;

	return grep { $_ != $self->{pid} } map { m{(\d+)$} } glob "/proc/$self->{pid}/task/*";
}

# A field of a thread's status, without its unit.
sub status
{
	my ($self, $field, $thread) = @_;
	my $status = slurp_file("/proc/$self->{pid}/task/" . ($thread // $self->{pid}) . '/status');

	return $status =~ /^$field:\s*(\w+)/m ? $1 : die "no $field in the status";
}

sub cpu_ticks
{
	my ($self) = @_;
	my @fields = split / /, slurp_file("/proc/$self->{pid}/stat");

	return $fields[13] + $fields[14];
}

# Starts a statement and lets it work for some hundredths of a second, however busy the machine is.
sub start_and_let_work
{
	my ($self, $sql, $ticks) = @_;
	my $goal = $self->cpu_ticks + $ticks;

	$self->start($sql);
	$self->wait_until('it has worked', sub { $self->cpu_ticks >= $goal });
	return;
}

sub wait_until
{
	my ($self, $what, $condition) = @_;
	my $deadline = time + $PostgreSQL::Test::Utils::timeout_default;

	until ($condition->())
	{
		die "backend $self->{pid}: timed out waiting until $what" if time > $deadline;
		usleep 2000;
	}
	return 1;
}

1;
