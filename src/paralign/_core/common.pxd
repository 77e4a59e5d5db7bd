include "common/arrays.pxd"
include "common/vocabulary.pxd"
include "common/table.pxd"
include "common/side.pxd"
