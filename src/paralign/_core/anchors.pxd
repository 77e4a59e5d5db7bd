include "anchors/band.pxd"
