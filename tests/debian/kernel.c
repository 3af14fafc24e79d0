/* Plays the kernel's part for I2C, SPI, RS-485 and the modem lines, which no test machine has.
 * Preloaded into the daemon, it decodes requests with the kernel's own headers and logs them to
 * $KERNEL_LOG. The write to an I2C bus whose number is $MISSED_WRITE gets no acknowledgement,
 * and in SPI mode 1 every write fails. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/serial.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static int i2c_bus = -1, i2c_writes, failing_spi = -1;

static int note(const char *name, unsigned long value) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    int log = open(getenv("KERNEL_LOG"), O_WRONLY | O_APPEND | O_CREAT, 0600);
    dprintf(log, "%ld.%09ld %s %lu\n", (long)now.tv_sec, now.tv_nsec, name, value);
    return close(log);
}

int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    struct serial_rs485 *rs485 = argument;
    switch (request) {
    case I2C_SLAVE: i2c_bus = fd; return note("address", (unsigned)(unsigned long)argument);
    case SPI_IOC_WR_MODE:
        failing_spi = *(__u8 *)argument == SPI_MODE_1 ? fd : -1;
        return note("mode", *(__u8 *)argument);
    case SPI_IOC_WR_BITS_PER_WORD: return note("bits", *(__u8 *)argument);
    case SPI_IOC_WR_MAX_SPEED_HZ: return note("hertz", *(__u32 *)argument);
    case TIOCMBIS: return note("dtr-and-rts", *(int *)argument == (TIOCM_DTR | TIOCM_RTS));
    case TIOCGRS485: *rs485 = (struct serial_rs485){.delay_rts_after_send = 7}; return 0;
    case TIOCSRS485:
        note("rs485-delay", rs485->delay_rts_after_send);
        return note("rs485", rs485->flags == (SER_RS485_ENABLED | SER_RS485_RTS_ON_SEND));
    default: return syscall(SYS_ioctl, fd, request, argument);
    }
}

ssize_t write(int fd, const void *bytes, size_t length) {
    if (fd == failing_spi) {
        failing_spi = -1;
        errno = EIO;
        return -1;
    }
    if (fd == i2c_bus) {
        if (++i2c_writes == atoi(getenv("MISSED_WRITE"))) {
            i2c_bus = -1;
            errno = ENXIO;
            return -1;
        }
        note("write", length);
    }
    return syscall(SYS_write, fd, bytes, length);
}
