/*
 * A content in one piece of memory that holds no usable pointers, so that processes which map it at
 * different addresses can share it. Its layout is this build's own, and is never stored.
 */
#ifndef IDAQ_IMAGE_H
#define IDAQ_IMAGE_H

#include "content.h"

extern uint64_t idaq_image_size(const IdaqContent *content);

/* The image starts on a cache line. */
extern void idaq_write_image(IdaqHost *host, const IdaqContent *content, void *image);

/* Takes memory for a few structs only; all arrays stay in the image, which is not written to. */
extern IdaqContent *idaq_open_image(IdaqHost *host, const void *image);

#endif
