/* What the kernel's i2c-dev driver does with a call: its checks, limits and error codes. */
#ifndef FLOWS_I2CDEV_H
#define FLOWS_I2CDEV_H

#include "flows/linux/system_call.h"

#define I2CDEV_MAX_LENGTH 8192 /* of a message */

/* The context is a struct adapter. */
call_handler i2cdev_serve;

#endif
