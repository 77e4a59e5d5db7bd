include "published/rows.pxd"
