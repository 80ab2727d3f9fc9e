# What `dimsim exec` loads. Without umockdev its plug-in is left out, and exec names the package.

PACKAGES += libumockdev-dev umockdev pkgconf i2c-tools python3-smbus2

PKG_CONFIG ?= pkg-config
UMOCKDEV_LIBS := $(shell $(PKG_CONFIG) --libs umockdev-1.0 2>/dev/null)
UMOCKDEV_FLAGS = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags umockdev-1.0))
PLUGINS := $(BUILD)/exec-preload.so $(if $(UMOCKDEV_LIBS),$(BUILD)/exec-testbed.so)

# A plug-in that is new to the list is made only for a goal that names it.
$(BUILD)/dimsim: | $(PLUGINS)
all test-needs install: $(PLUGINS)

$(BUILD)/exec-%.so: $(BUILD)/obj/bench/flows/linux/plugins/%.o
	$(call step,LINK) $(CC) -shared $(CFLAGS) $(SANITIZERS) $(LDFLAGS) $< $(PLUGIN_LIBS) -o $@

$(BUILD)/obj/bench/flows/linux/plugins/testbed.o: private OBJECT_FLAGS = -fPIC $(UMOCKDEV_FLAGS)
$(BUILD)/exec-testbed.so: private PLUGIN_LIBS = $(UMOCKDEV_LIBS)
$(BUILD)/tidy/bench/flows/linux/plugins/testbed.c.ok: TIDY_FLAGS += $(UMOCKDEV_FLAGS)
$(BUILD)/tidy/bench/flows/linux/plugins/testbed.c.ok: | have-umockdev

# It is loaded into other people's programs, which have no sanitizer's run-time.
$(BUILD)/obj/bench/flows/linux/plugins/preload.o: private OBJECT_FLAGS = -fPIC
$(BUILD)/obj/bench/flows/linux/plugins/preload.o $(BUILD)/exec-preload.so: private SANITIZERS =
$(BUILD)/exec-preload.so: private PLUGIN_LIBS = -ldl

.PHONY: have-umockdev
have-umockdev:
	$(call need,$(PKG_CONFIG),pkgconf)
	@test -n '$(UMOCKDEV_LIBS)' || $(call missing,umockdev.h,libumockdev-dev)

$(BUILD)/i2c-client: $(call objects,verif/linux/client.c)
	$(link)

.PHONY: have-clients
test-needs: $(BUILD)/i2c-client have-umockdev have-clients
have-clients:
	$(call need,/usr/sbin/i2ctransfer,i2c-tools)
	@/usr/bin/python3 -c 'import smbus2' 2>/dev/null || $(call missing,smbus2,python3-smbus2)
