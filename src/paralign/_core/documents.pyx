"""Whole documents: their bags of features and their parallel fragments."""

include "common/lanes.pxd"
include "documents/bags.pxi"
include "documents/fragments.pxi"
