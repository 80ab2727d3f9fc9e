# dimsim conform, and the proof that it passes good designs and finds faults.

# What dimsim compiles a user's design with, and so must be installed with it.
CONFORM_DATA := bench/sim/device/shim.cpp bench/sim/device/device.h bench/flows/conform/design/watchdog.cpp \
    bench/flows/conform/design/verilator_runtime.cpp bench/base/error.h cmodel/dimmer.h

$(call objects,bench/cli/conform.c): private OBJECT_FLAGS = $(MAIN_FLAGS)

CONFORM := $(BUILD)/conform
CLONE := $(wildcard verif/conform/clone/*.sv)
CLONED := pca9532 cat9532 pca9632
CLONE_FLAGS_pca9532 := --top clone_blinker
CLONE_FLAGS_cat9532 := --top clone_blinker -DRESTARTS --only blink-restart
CLONE_FLAGS_pca9632 := --top clone_dimmer
CLONE_NOTES_pca9532 := bus-spike-pairs pointer-past-end write-moment oscillator
CLONE_NOTES_pca9632 := write-moment group-dimming-rate sleep-state software-reset-restart

CONFORM_NEEDS := $(BUILD)/dimsim verif/plan.txt $(CONFORM_DATA)
CLONE_NEEDS := $(CONFORM_NEEDS) $(CLONE) verif/conform/clone/faults.svh
run-conform = $(BUILD)/dimsim conform --cache $(CONFORM)/cache --out $(basename $@)

# $(call conforms,NOTES,ARGUMENTS): the design must pass, with just those notes.
conforms = $(call step,CONFORM) $(run-conform) --chip $* $2 >$@ && \
    test "$$(awk '/^NOTE  / {print $$2}' $@ | xargs)" = '$1' || { cat $@; exit 1; }

$(CONFORM)/core-%.txt: $(CONFORM_NEEDS) $(RTL)
	$(call conforms,,--top $* $(RTL))

$(CONFORM)/clone-%.txt: $(CLONE_NEEDS)
	$(call conforms,$(CLONE_NOTES_$*),$(CLONE_FLAGS_$*) $(CLONE))

$(CONFORM)/faults-%.txt: verif/conform/faults.sh verif/conform/faults.txt $(CONFORM)/clone-%.txt
	$(call step,FAULTS) $< $* $(run-conform) $(CLONE_FLAGS_$*) $(CLONE) >$@

$(CONFORM)/unruly.txt: verif/conform/unruly.sh verif/conform/unruly.sv $(CONFORM_NEEDS)
	$(call need,xmllint,libxml2-utils)
	$(call step,CONFORM) $< $(abspath $(BUILD)/dimsim $(CONFORM)) >$@

$(CONFORM)/verdicts.txt: verif/conform/verdicts.sh verif/conform/expect.sh verif/conform/tops/lifeless.v \
    $(CLONE_NEEDS) $(RTL) | $(CONFORM)/unruly.txt
	$(call step,CONFORM) $< $(BUILD)/dimsim $(CONFORM) >$@

CONFORMED := $(CHIPS:%=$(CONFORM)/core-%.txt) $(CLONED:%=$(CONFORM)/clone-%.txt)
FAULTS_FOUND := $(CLONED:%=$(CONFORM)/faults-%.txt)
# It goes first, to compile Verilator's runtime into the cache once for all.
$(CONFORMED): | $(CONFORM)/unruly.txt

.PHONY: conform lint-clone
conform: $(CONFORM)/verdicts.txt $(CONFORMED) $(FAULTS_FOUND) ## Show that conform passes good designs and finds planted faults
	$(Q)cat $(CONFORM)/unruly.txt $(CONFORM)/verdicts.txt $(FAULTS_FOUND)
	$(Q)grep -h ' conforms: ' $(CONFORMED)
	$(Q)echo "$$(cat $(FAULTS_FOUND) | wc -l) planted faults found, each under its requirement"

lint-verilog: lint-clone
lint-clone: | have-verilator
	$(Q)for top in clone_blinker clone_dimmer; do $(VERILATOR) --lint-only -Wall --no-timing \
	    --timescale 1ns/1ps -Iverif/conform/clone --top-module $$top $(CLONE) || exit; done
	$(Q)$(VERILATOR) --lint-only -Wall verif/conform/unruly.sv
