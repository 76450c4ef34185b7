// A preload library in the place of libusb, for a device whose node is a pty. The device has an
// interrupt and a bulk IN endpoint on interface 0, and its bulk OUT endpoint, 05, on interface 1.
// What is sent there goes to the pty. Whatever real libusb or a real unit would take amiss aborts.
//
// With USB_SHIM_BUSY set, a kernel driver has the interface.
#include <libusb.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

enum { OUT_INTERFACE = 1, OUT_ENDPOINT = 0x05 };

struct libusb_context {
	int fd;
	bool is_claimed;
	struct libusb_transfer *transfer; // under way
};

static bool discovery_is_off;

static void require(bool condition) {
	if (!condition) {
		abort();
	}
}

// There is one device to a context, so one object stands for both.
static libusb_context *context_of(libusb_device_handle *handle) {
	return (libusb_context *)handle;
}

int libusb_set_option(libusb_context *ctx, enum libusb_option option, ...) {
	discovery_is_off |= !ctx && option == LIBUSB_OPTION_NO_DEVICE_DISCOVERY;
	return LIBUSB_SUCCESS;
}

int libusb_init(libusb_context **ctx) {
	require(discovery_is_off);
	*ctx = calloc(1, sizeof(**ctx));
	return *ctx ? LIBUSB_SUCCESS : LIBUSB_ERROR_NO_MEM;
}

void libusb_exit(libusb_context *ctx) {
	free(ctx);
}

int libusb_wrap_sys_device(libusb_context *ctx, intptr_t sys_dev,
			   libusb_device_handle **dev_handle) {
	ctx->fd = (int)sys_dev;
	*dev_handle = (libusb_device_handle *)ctx;
	return LIBUSB_SUCCESS;
}

void libusb_close(libusb_device_handle *dev_handle) {
	require(!context_of(dev_handle)->transfer);
}

libusb_device *libusb_get_device(libusb_device_handle *dev_handle) {
	return (libusb_device *)dev_handle;
}

int libusb_get_active_config_descriptor(libusb_device *dev,
					struct libusb_config_descriptor **config) {
	static const struct libusb_endpoint_descriptor endpoints[] = {
		{.bEndpointAddress = 0x01, .bmAttributes = LIBUSB_TRANSFER_TYPE_INTERRUPT},
		{.bEndpointAddress = 0x82, .bmAttributes = LIBUSB_TRANSFER_TYPE_BULK},
		{.bEndpointAddress = OUT_ENDPOINT, .bmAttributes = LIBUSB_TRANSFER_TYPE_BULK},
	};
	static const struct libusb_interface_descriptor settings[] = {
		{.bNumEndpoints = 2, .endpoint = endpoints},
		{.bInterfaceNumber = OUT_INTERFACE, .bNumEndpoints = 1, .endpoint = endpoints + 2},
	};
	static const struct libusb_interface interfaces[] = {{settings, 1}, {settings + 1, 1}};
	static struct libusb_config_descriptor only = {.bNumInterfaces = 2,
						       .interface = interfaces};
	require(dev);
	*config = &only;
	return LIBUSB_SUCCESS;
}

void libusb_free_config_descriptor(struct libusb_config_descriptor *config) {
	require(config);
}

int libusb_claim_interface(libusb_device_handle *dev_handle, int interface_number) {
	context_of(dev_handle)->is_claimed = interface_number == OUT_INTERFACE;
	return getenv("USB_SHIM_BUSY") ? LIBUSB_ERROR_BUSY : LIBUSB_SUCCESS;
}

int libusb_submit_transfer(struct libusb_transfer *transfer) {
	libusb_context *ctx = context_of(transfer->dev_handle);
	require(ctx->is_claimed && !ctx->transfer && transfer->endpoint == OUT_ENDPOINT);
	ctx->transfer = transfer;
	transfer->status = LIBUSB_TRANSFER_COMPLETED;
	return LIBUSB_SUCCESS;
}

int libusb_cancel_transfer(struct libusb_transfer *transfer) {
	transfer->status = LIBUSB_TRANSFER_CANCELLED;
	return LIBUSB_SUCCESS;
}

int libusb_handle_events_completed(libusb_context *ctx, int *completed) {
	struct libusb_transfer *transfer = ctx->transfer;
	if (transfer->status != LIBUSB_TRANSFER_CANCELLED) {
		transfer->actual_length =
			(int)write(ctx->fd, transfer->buffer, (size_t)transfer->length);
		if (transfer->actual_length < 0) {
			return LIBUSB_SUCCESS;
		}
	}
	ctx->transfer = NULL;
	transfer->callback(transfer);
	require(*completed);
	return LIBUSB_SUCCESS;
}

int libusb_handle_events_timeout_completed(libusb_context *ctx, struct timeval *tv,
					   int *completed) {
	require(tv->tv_sec == 0 && tv->tv_usec == 0);
	return libusb_handle_events_completed(ctx, completed);
}
