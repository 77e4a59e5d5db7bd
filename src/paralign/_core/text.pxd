include "text/clusters.pxd"
