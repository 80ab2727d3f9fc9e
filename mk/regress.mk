# The scenarios and random tests. docs/regression.md has the options.

PACKAGES += parallel

# dimsim merge refuses shards whose builds differ in these.
DECIDING := $(sort $(RTL) $(wildcard cmodel/*.[ch] bench/test/random/*.[ch] bench/check/coverage/*.[ch]))
REGRESS_OBJECT := $(call objects,bench/flows/regress/regression.c)
$(REGRESS_OBJECT): $(DECIDING)
$(REGRESS_OBJECT): private OBJECT_FLAGS = \
    -DSOURCES_CHECKSUM=$(firstword $(shell cat $(DECIDING) | cksum))u
$(BUILD)/tidy/bench/flows/regress/regression.c.ok: private TIDY_FLAGS = -DSOURCES_CHECKSUM=0u

$(call objects,bench/cli/regress.c): $(BUILD)/commands
$(call objects,bench/cli/regress.c): private OBJECT_FLAGS = $(MAIN_FLAGS)

.PHONY: regress
regress: $(BUILD)/dimsim ## Run the scenarios and random tests; ARGS takes the options
	$(Q)$(BUILD)/dimsim regress --out $(BUILD)/regress $(ARGS)
