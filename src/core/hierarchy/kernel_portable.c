/* The loops of kernel_body.h for any CPU. */
#include "core/base/lanes_portable.h"
#include "kernel_body.h"
