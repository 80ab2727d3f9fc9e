# GTKWave's FST library, compiled from the sources that Verilator ships.

PACKAGES += sigrok-cli unzip gtkwave

FST_SOURCE := $(VERILATOR_INCLUDE)/gtkwave
FST_OBJECTS := $(patsubst %,$(BUILD)/obj/gtkwave/%.o,fstapi fastlz lz4)
PROJECT_FLAGS += -isystem $(FST_SOURCE)

# It is not ours to mend, so it gets neither warnings nor sanitizers. FST_WRITEX_DISABLE makes it
# write through stdio.
$(FST_OBJECTS): $(BUILD)/obj/gtkwave/%.o: | have-fst
	$(call step,CC) $(CC) -w -O2 -D_GNU_SOURCE -DFST_CONFIG_INCLUDE='"fst_config.h"' \
	    -DFST_WRITEX_DISABLE $(CPPFLAGS) -c $(FST_SOURCE)/$*.c -o $@

$(call objects,$(wildcard bench/wave/*.c bench/wave/*/*.c)): | have-fst
.PHONY: have-fst
have-fst:
	@test -f $(FST_SOURCE)/fstapi.c || $(call missing,fstapi.c,verilator)

$(BUILD)/libbench.a $(BUILD)/fuzz/readers.a: $(FST_OBJECTS)
