#!/bin/sh
# An outside solver that knows the value of the Blotto game, 14/9, and logs its arguments.
echo "$*" >>calls
echo '{"status": "solved", "lower": 1.55, "upper": 1.56}'
