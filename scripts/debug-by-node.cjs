// Serves the inlined serial binding in place of the `debug` package, which loads `tty` and `net` at
// every start. NODE_DEBUG='serialport*' shows its messages.
module.exports = process.getBuiltinModule('node:util').debuglog;
