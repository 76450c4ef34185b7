// The live page's source files as strings. A rule in Makefile.am defines them.
#pragma once

extern const unsigned char page_html[], page_css[], page_js[], glass_js[], controls_js[];
