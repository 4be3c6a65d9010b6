# shellcheck shell=bash
# What the scripts share. Sourced, not run.

# shellcheck disable=SC2034  # read by the scripts that source this file
project=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

say() {
	printf '%s: %s\n' "${0##*/}" "$*" >&2
}

die() {
	say "$@"
	exit 1
}

# Prints the opening comment of the running script.
usage() {
	sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0" >&2
	exit 2
}

# Runs a command and shows its output only if it fails.
quietly() {
	local output
	output=$("$@" 2>&1) || {
		printf '%s\n' "$output" >&2
		return 1
	}
}

# Prints the bin directory of the server to use: that of PG_CONFIG, else of the pg_config on
# the PATH, else of the newest Debian server package. Fails where no server is installed.
server_bindir() {
	local bindir
	bindir=$("${PG_CONFIG:-pg_config}" --bindir 2>/dev/null) || true
	if [[ ! -x $bindir/postgres && ${PG_CONFIG:-pg_config} == pg_config ]]; then
		bindir=$(printf '%s\n' /usr/lib/postgresql/*/bin/postgres | sort -V | tail -n 1)
		bindir=${bindir%/postgres}
	fi
	[[ -x $bindir/postgres ]] && printf '%s\n' "$bindir"
}

# Prints the major version of that server.
server_major() {
	local bindir
	bindir=$(server_bindir) && "$bindir/postgres" --version | grep -oE '[0-9]+' | sed -n 1p
}

# Copies the project's files, without its history and build products, to a new directory.
copy_project() {
	mkdir "$1"
	tar --create --directory="$project" --exclude=./.git --exclude=./build --exclude=./idaq.so . |
		tar --extract --no-same-owner --directory="$1"
}

# PostgreSQL refuses to run as root, so root hands the command to the user nobody.
unprivileged() {
	if ((EUID == 0)); then
		setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups \
			env HOME="$scratch" USER=nobody LOGNAME=nobody "$@"
	else
		"$@"
	fi
}

# Gives files to the user that `unprivileged` runs as.
hand_over() {
	((EUID != 0)) || chown -R nobody: "$@"
}

# Stops the servers whose data lies under $scratch, then removes it.
remove_scratch() {
	local pid_file
	trap '' INT TERM HUP
	while IFS= read -r -d '' pid_file; do
		(cd / && unprivileged "$(server_bindir)/pg_ctl" stop --mode=immediate \
			--pgdata="${pid_file%/*}" >/dev/null 2>&1) || true
	done < <(find "$scratch" -name postmaster.pid -print0)
	rm -rf "$scratch"
}

# Sets $scratch to a new directory that goes away however the script ends.
make_scratch() {
	local parent=${TMPDIR:-/tmp} scratch_parent_pattern='^/[[:alnum:]/._-]{0,40}$'
	# A socket's path is short, PGXS cannot quote, and the server's user has to get in.
	if [[ ! $parent =~ $scratch_parent_pattern ]] || ! scratch=/ unprivileged test -x "$parent"; then
		parent=/tmp
	fi
	scratch=$(mktemp -d "$parent/idaq.XXXXXX")
	trap remove_scratch EXIT
	trap 'exit 129' HUP
	trap 'exit 130' INT
	trap 'exit 143' TERM
	chmod 755 "$scratch"
}

# Drops the libpq and server variables that could lead to one of the user's own clusters.
forget_user_clusters() {
	local name
	for name in "${!PG@}"; do
		[[ $name == PG_* ]] || unset "$name"
	done
}
