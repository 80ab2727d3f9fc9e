# What `dimsim exec` preloads to learn of a program's sleeps, and the clients of its tests.

ifeq ($(WITHOUT_EXEC),)
PLUGINS := $(BUILD)/exec-preload.so
test-needs: $(BUILD)/i2c-client $(BUILD)/i2c-client-static $(BUILD)/vhost-front-end
endif

$(BUILD)/dimsim: | $(PLUGINS)
all test-needs install: $(PLUGINS)

# It is loaded into other people's programs, which have no sanitizer's run-time.
$(BUILD)/obj/bench/flows/linux/plugins/preload.o: private OBJECT_FLAGS = -fPIC
$(BUILD)/obj/bench/flows/linux/plugins/preload.o: private SANITIZERS =
$(BUILD)/exec-preload.so: $(BUILD)/obj/bench/flows/linux/plugins/preload.o
	$(call step,LINK) $(CC) -shared $(CFLAGS) $(LDFLAGS) $< -ldl -o $@

$(BUILD)/i2c-client: $(call objects,verif/linux/client.c)
	$(link)

$(BUILD)/i2c-client-static: verif/linux/client.c $(SETTINGS)
	$(call step,LINK) $(CC) -std=c11 -D_GNU_SOURCE -static -pthread $< -o $@

$(BUILD)/vhost-front-end: $(call objects,verif/linux/front_end.c bench/flows/linux/fd_passing.c)
	$(link)
