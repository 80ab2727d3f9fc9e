# The scenarios and random tests. docs/regression.md has the options.

# dimsim merge refuses shards whose builds differ in these.
DECIDING := $(sort $(RTL) $(wildcard cmodel/*.[ch] bench/test/*/*.[ch] bench/check/coverage/*.[ch]))
# The last commit that changed them. A tarball has none.
deciding-commit = $(if $(wildcard .git),$(shell git log -1 --format=%h -- $(DECIDING) 2>/dev/null)$(if \
    $(shell git status --porcelain -- $(DECIDING) 2>/dev/null),-dirty))
REGRESS_OBJECT := $(call objects,bench/flows/regress/regression.c)
$(REGRESS_OBJECT): $(DECIDING)
$(REGRESS_OBJECT): private OBJECT_FLAGS = \
    -DSOURCES_CHECKSUM=$(firstword $(shell cat $(DECIDING) | cksum))u -DSOURCES_COMMIT='"$(deciding-commit)"'
$(BUILD)/tidy/bench/flows/regress/regression.c.ok: private TIDY_FLAGS = -DSOURCES_CHECKSUM=0u -DSOURCES_COMMIT='""'

$(call objects,bench/cli/regress.c): $(BUILD)/commands
$(call objects,bench/cli/regress.c): private OBJECT_FLAGS = $(MAIN_FLAGS)

# A build that fails must not leave the last run's results to be taken for this one's.
$(foreach goal,$(filter regress coverage,$(MAKECMDGOALS)),$(if $(findstring n,$(firstword -$(MAKEFLAGS))),, \
    $(shell rm -f $(addprefix $(BUILD)/$(goal)/,results.tsv junit.xml index.html))))

.PHONY: regress
regress: $(BUILD)/dimsim ## Run the scenarios and random tests; ARGS takes the options
	$(Q)$(BUILD)/dimsim regress --out $(BUILD)/regress $(ARGS)
