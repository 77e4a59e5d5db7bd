"""Word translations from aligned segments."""

include "translations/contingency.pxi"
include "translations/competitive_linking.pxi"
include "translations/repeats.pxi"
