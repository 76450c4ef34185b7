// A device's bulk OUT endpoint, through libusb, one transfer at a time. libusb is given an open
// descriptor, so it neither lists nor opens any other device.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct usb_bulk;

// These two may block. `fd` is the device's node in /dev/bus/usb, and stays the caller's.
// NULL and errno on failure: EBUSY if a driver or a program has the interface.
struct usb_bulk *usb_bulk_create(int fd);
// Cancels the transfer, if one is under way.
void usb_bulk_destroy(struct usb_bulk *bulk);

// These two do not. Each returns 0 or an errno.
// The bytes must last until the transfer has ended, which makes `fd` writable.
int usb_bulk_start(struct usb_bulk *bulk, uint8_t *bytes, size_t length);
// How the transfer ended, or EINPROGRESS.
int usb_bulk_result(struct usb_bulk *bulk);
