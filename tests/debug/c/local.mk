c_debug_scripts = %D%/commands.sh %D%/manual.sh %D%/variables.sh
TESTS += $(c_debug_scripts)
EXTRA_DIST += $(c_debug_scripts) %D%/build.sh lynxrom/debug
