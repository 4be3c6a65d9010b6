.PHONY: demo

# The user's words reach the demo through the environment, read by neither make nor a shell.
DEMO_OPTIONS = EDGES SOURCE TARGET OBJECTIVES DECIMAL DIRECTED OSM FROM TO OUT
unexport $(DEMO_OPTIONS)
$(foreach option,$(DEMO_OPTIONS),$(eval export DEMO_$(option) := $$(value $(option))))

DEMO_PACKAGES = python3 $(if $(DEMO_OSM),osmium-tool) \
	$(if $(DEMO_EDGES),,postgresql-PGVERSION-postgis-3 postgresql-PGVERSION-postgis-3-scripts)

demo:
	@scripts/install-packages --build $(DEMO_PACKAGES)
	@scripts/with-cluster python3 -B examples/demo.py
