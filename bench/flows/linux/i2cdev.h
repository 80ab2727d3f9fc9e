/* What the kernel's i2c-dev driver does with a call: its checks, limits and error codes. */
#ifndef FLOWS_I2CDEV_H
#define FLOWS_I2CDEV_H

#include "flows/linux/call_filter.h"
#include "flows/linux/i2c_adapter.h"
#include "flows/linux/open_file.h"

#define I2CDEV_MAJOR      89
#define I2CDEV_MAX_LENGTH 8192 /* of a message */

/* Returns as the kernel's side of a call does: a result, or minus an errno. */
long i2cdev_serve(struct adapter *adapter, struct open_file *file, const struct call *call);

#endif
