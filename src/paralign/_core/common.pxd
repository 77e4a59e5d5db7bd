include "common/buffers.pxd"
include "common/vocabulary.pxd"
include "common/table.pxd"
include "common/side.pxd"
