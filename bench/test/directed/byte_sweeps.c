/* Every value of every byte that a chip judges. */
#include "test/directed/directed_steps.h"

enum { ADDRESS_BITS = 7, SUB1_BIT = 0x08, ALL_GROUPS = 0x0f, STRIDE = 37 };

/* A refused address is followed by the chip's own, which it must take for another's data. */
void sweep_addresses(struct sequencer *sequencer)
{
    const unsigned own = target(sequencer)->address;
    for (unsigned address = 0; address <= MAX_ADDRESS; address++) {
        probe(sequencer, address, true);
        put_open(sequencer, MESSAGE_TO(address, own << 1, 1));
        free_bus(sequencer);
    }
}

/* Once round all the registers from each control byte, writing and then reading. */
void sweep_control_bytes(struct sequencer *sequencer)
{
    const unsigned length = target_info(sequencer)->registers + 2u;
    for (unsigned control = 0; control < BYTE_VALUES; control++) {
        struct item item = MESSAGE(sequencer, control);
        while (item.length <= length) {
            item.data[item.length] = (uint8_t)(control + STRIDE * item.length);
            item.length++;
        }
        put(sequencer, item);
        probe(sequencer, item.address, true);
        PUT(sequencer, control);
        put(sequencer, read_of(item.address, length));
    }
}

void sweep_values(struct sequencer *sequencer)
{
    const unsigned registers = target_info(sequencer)->registers;
    for (unsigned value = 0; value < BYTE_VALUES; value++) {
        struct item item = MESSAGE(sequencer, increment_of(sequencer));
        for (unsigned pointer = 0; pointer < registers; pointer++)
            item.data[item.length++] = (uint8_t)(value + STRIDE * pointer);
        put(sequencer, item);
        put(sequencer, read_of(item.address, registers));
    }
}

/* A write and a read, which show where the bytes after a group address go. */
static void use_address(struct sequencer *sequencer, unsigned address)
{
    put(sequencer, MESSAGE_TO(address, AT_PWM0, address));
    probe(sequencer, address, true);
}

static void miss_narrowly(struct sequencer *sequencer, unsigned address)
{
    for (unsigned bit = 0; bit < ADDRESS_BITS; bit++) {
        probe(sequencer, address ^ 1u << bit, false);
        probe(sequencer, address ^ 1u << bit, true);
    }
}

static void sweep_group(struct sequencer *sequencer, unsigned group)
{
    const unsigned enable = SUB1_BIT >> group;
    const unsigned special[] = {0,    SOFTWARE_RESET_ADDRESS,     0x2a,
                                0x55, target(sequencer)->address, MAX_ADDRESS};
    PUT(sequencer, AT_MODE1, enable);
    for (unsigned address = 0; address <= MAX_ADDRESS; address++) {
        PUT(sequencer, AT_SUBADR1 + group, address << 1 | (address & 1));
        use_address(sequencer, address);
    }
    for (size_t i = 0; i < COUNT(special); i++) {
        PUT(sequencer, AT_SUBADR1 + group, special[i] << 1);
        PUT(sequencer, AT_MODE1, ALL_GROUPS & ~enable);
        use_address(sequencer, special[i]);
        PUT(sequencer, AT_MODE1, enable);
        use_address(sequencer, special[i]);
        miss_narrowly(sequencer, special[i]);
        /* The keys reset the chip at 03h alone, whatever group has that address. */
        put(sequencer, MESSAGE_TO(special[i], KEY1, KEY2));
    }
}

void sweep_group_addresses(struct sequencer *sequencer)
{
    for (unsigned group = 0; group < GROUP_ADDRESSES; group++) {
        sweep_group(sequencer, group);
        put_software_reset(sequencer);
    }
    for (unsigned mode1 = 0; mode1 <= (SLEEP_BIT | ALL_GROUPS); mode1++) {
        PUT(sequencer, AT_MODE1, mode1);
        for (unsigned group = 0; group < GROUP_ADDRESSES; group++)
            use_address(sequencer, dimmer_peek(target(sequencer), AT_SUBADR1 + group) >> 1u);
    }
    /* Two groups with one address, and a write that takes away the address that it came by. */
    for (unsigned mode1 = 0; mode1 <= ALL_GROUPS; mode1++) {
        PUT(sequencer, AI_ALL | AT_SUBADR1, 0x54, 0x54, 0x54, 0x54, mode1);
        put(sequencer, MESSAGE_TO(0x2a, AI_ALL | AT_SUBADR1, 0x10, 0x20, 0x30, 0x40, 0, 0, mode1));
    }
}

/* Each message that is or resembles part of the call, followed by each other. */
static void pair_calls(struct sequencer *sequencer)
{
    const struct item items[] = {
        message_of(SOFTWARE_RESET_ADDRESS, NULL, 0),
        MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1),
        MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY2),
        MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY2),
        MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY2, KEY2),
        MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY2, KEY1, KEY2),
        MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY1, KEY2),
        MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY2, 0),
        read_of(SOFTWARE_RESET_ADDRESS, 1),
        MESSAGE_TO(0, SOFTWARE_RESET_ADDRESS << 1, KEY1, KEY2),
        message_of(target(sequencer)->address, NULL, 0),
        MESSAGE(sequencer, KEY1),
        MESSAGE(sequencer, KEY1, KEY2),
        read_of(target(sequencer)->address, 1),
    };
    for (size_t pair = 0; pair < 2 * COUNT(items) * COUNT(items); pair++) {
        light_leds(sequencer);
        put_open(sequencer, items[pair / 2 / COUNT(items)]);
        if (pair % 2)
            free_bus(sequencer);
        put_open(sequencer, items[pair / 2 % COUNT(items)]);
        free_bus(sequencer);
        free_bus(sequencer);
    }
}

void sweep_reset_calls(struct sequencer *sequencer)
{
    for (unsigned key = 0; key < BYTE_VALUES; key++) {
        light_leds(sequencer);
        put(sequencer, MESSAGE_TO(SOFTWARE_RESET_ADDRESS, key, KEY2));
        put(sequencer, MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, key));
        put(sequencer, MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY2, key));
    }
    pair_calls(sequencer);
    /* From every register at each of its ends, and with a START as soon as can be. */
    for (unsigned value = 0; value <= UINT8_MAX; value += UINT8_MAX) {
        struct item item = MESSAGE(sequencer, AI_ALL);
        while (item.length <= target_info(sequencer)->registers)
            item.data[item.length++] = (uint8_t)value;
        put(sequencer, item);
        PUT(sequencer, AT_GRPFREQ);
        put_software_reset(sequencer);
        put(sequencer, read_of(item.address, target_info(sequencer)->registers));
    }
}
