/* The loops of kernel_body.h for AVX2. */
#ifdef __x86_64__
#include "core/base/lanes_avx2.h"
#include "kernel_body.h"
#endif
