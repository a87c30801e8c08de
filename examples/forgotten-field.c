#include <stdint.h>

struct reading {
  uint8_t channel;
  double volts;
  uint32_t errors;
};

int read_sensor(struct reading *out) {
  out->channel = 3;
  out->volts = 1.5;
  out->errors = 0;
  return 0;
}

/* Reports success, and never sets `errors`. */
int read_sensor_carelessly(struct reading *out) {
  out->channel = 3;
  out->volts = 1.5;
  return 0;
}
