/* The requests of a virtio I2C adapter (Virtio 1.2, section 5.16). */
#ifndef FLOWS_VIRTIO_I2C_H
#define FLOWS_VIRTIO_I2C_H

#include "flows/linux/i2c_adapter.h"
#include "flows/linux/virtqueue.h"

#define VIRTIO_I2C_F_ZERO_LENGTH_REQUEST 0

/*
 * Plays the first group of requests as one transfer, and gives them back. `*left` says how many
 * wait, and is counted down. A group whose end has not come is left, unless `impatient`.
 */
bool virtio_i2c_serve(struct adapter *adapter, struct virtqueue *queue, uint16_t *left,
                      bool impatient, struct error *error);

#endif
