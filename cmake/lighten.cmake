# Rewrites the C file FILE so that loading it imports nothing heavy.
#
# For the stable ABI, Cython's start-up code imports `inspect` to read seven constants, which CMakeLists.txt
# defines instead, and `collections.abc`, whose classes Python has already loaded under another name. Together
# they take longer than aligning a short text. If Cython's code changes, nothing matches and nothing breaks.
file(READ "${FILE}" code)
string(REPLACE "inspect = PyImport_ImportModule(\"inspect\");" "inspect = PyImport_ImportModule(\"sys\");" code "${code}")
string(REPLACE "PyImport_ImportModule(\"collections.abc\")" "PyImport_ImportModule(\"_collections_abc\")" code "${code}")
file(WRITE "${FILE}" "${code}")
