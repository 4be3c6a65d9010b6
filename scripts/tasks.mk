# The targets that PGXS does not provide. They work before PostgreSQL is installed.

.PHONY: tapcheck

# Runs against the installation that PG_CONFIG names, as installcheck does.
tapcheck:
	@PG_CONFIG='$(PG_CONFIG)' scripts/run-tap $(PROVE_FLAGS) $(or $(PROVE_TESTS),test/t/*.pl)
