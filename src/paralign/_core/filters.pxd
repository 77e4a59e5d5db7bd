include "filters/phrase_table.pxd"
