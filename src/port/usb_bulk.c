#include "port/usb_bulk.h"

#include <errno.h>
#include <libusb.h>
#include <pthread.h>
#include <stdlib.h>

#include "base/alloc.h"

struct usb_bulk {
	libusb_context *context;
	libusb_device_handle *handle;
	struct libusb_transfer *transfer;
	int interface;
	unsigned char endpoint;
	int is_idle; // an int, for libusb
};

static int errno_of(int result) {
	switch (result) {
	case LIBUSB_SUCCESS:
		return 0;
	case LIBUSB_ERROR_BUSY:
		return EBUSY;
	case LIBUSB_ERROR_ACCESS:
		return EACCES;
	case LIBUSB_ERROR_NO_DEVICE:
		return ENODEV;
	case LIBUSB_ERROR_NOT_SUPPORTED:
		return ENOTSUP;
	default:
		return EIO;
	}
}

static void turn_off_discovery(void) {
	libusb_set_option(NULL, LIBUSB_OPTION_NO_DEVICE_DISCOVERY);
}

static bool take_endpoint_of(struct usb_bulk *bulk,
			     const struct libusb_interface_descriptor *interface) {
	for (size_t i = 0; i < interface->bNumEndpoints; i++) {
		const struct libusb_endpoint_descriptor *endpoint = &interface->endpoint[i];
		bool is_bulk = (endpoint->bmAttributes & LIBUSB_TRANSFER_TYPE_MASK) ==
			       LIBUSB_TRANSFER_TYPE_BULK;
		if (is_bulk && !(endpoint->bEndpointAddress & LIBUSB_ENDPOINT_IN)) {
			bulk->interface = interface->bInterfaceNumber;
			bulk->endpoint = endpoint->bEndpointAddress;
			return true;
		}
	}
	return false;
}

// A kernel driver that has the interface is left alone.
static int claim_endpoint(struct usb_bulk *bulk) {
	struct libusb_config_descriptor *config;
	int result = libusb_get_active_config_descriptor(libusb_get_device(bulk->handle), &config);
	if (result != LIBUSB_SUCCESS) {
		return result;
	}
	bool found = false;
	for (size_t i = 0; !found && i < config->bNumInterfaces; i++) {
		found = config->interface[i].num_altsetting > 0 &&
			take_endpoint_of(bulk, config->interface[i].altsetting);
	}
	libusb_free_config_descriptor(config);
	return found ? libusb_claim_interface(bulk->handle, bulk->interface)
		     : LIBUSB_ERROR_NOT_SUPPORTED;
}

struct usb_bulk *usb_bulk_create(int fd) {
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	pthread_once(&once, turn_off_discovery);
	struct usb_bulk *bulk = alloc_zeroed(sizeof(*bulk));
	bulk->is_idle = true;
	bulk->transfer = alloc_check(libusb_alloc_transfer(0));
	int result = libusb_init(&bulk->context);
	if (result == LIBUSB_SUCCESS) {
		result = libusb_wrap_sys_device(bulk->context, fd, &bulk->handle);
	}
	if (result == LIBUSB_SUCCESS) {
		result = claim_endpoint(bulk);
	}
	if (result != LIBUSB_SUCCESS) {
		usb_bulk_destroy(bulk);
		errno = errno_of(result);
		return NULL;
	}
	return bulk;
}

void usb_bulk_destroy(struct usb_bulk *bulk) {
	if (!bulk->is_idle) {
		libusb_cancel_transfer(bulk->transfer);
	}
	while (!bulk->is_idle) {
		libusb_handle_events_completed(bulk->context, &bulk->is_idle);
	}
	// An endpoint that has stalled would refuse its next user too.
	if (bulk->transfer->status == LIBUSB_TRANSFER_STALL) {
		libusb_clear_halt(bulk->handle, bulk->endpoint);
	}
	libusb_free_transfer(bulk->transfer);
	if (bulk->handle) {
		libusb_close(bulk->handle); // closing the descriptor releases the interface
	}
	if (bulk->context) {
		libusb_exit(bulk->context);
	}
	free(bulk);
}

static void on_transferred(struct libusb_transfer *transfer) {
	struct usb_bulk *bulk = transfer->user_data;
	bulk->is_idle = true;
}

// The transfer has no time limit: a unit that takes nothing blocks the port, and loses nothing.
int usb_bulk_start(struct usb_bulk *bulk, uint8_t *bytes, size_t length) {
	libusb_fill_bulk_transfer(bulk->transfer, bulk->handle, bulk->endpoint, bytes, (int)length,
				  on_transferred, bulk, 0);
	int result = libusb_submit_transfer(bulk->transfer);
	bulk->is_idle = result != LIBUSB_SUCCESS;
	return errno_of(result);
}

int usb_bulk_result(struct usb_bulk *bulk) {
	libusb_handle_events_timeout_completed(bulk->context, &(struct timeval){0}, &bulk->is_idle);
	if (!bulk->is_idle) {
		return EINPROGRESS;
	}
	const struct libusb_transfer *transfer = bulk->transfer;
	bool is_whole = transfer->status == LIBUSB_TRANSFER_COMPLETED &&
			transfer->actual_length == transfer->length;
	return is_whole ? 0 : transfer->status == LIBUSB_TRANSFER_NO_DEVICE ? ENODEV : EIO;
}
