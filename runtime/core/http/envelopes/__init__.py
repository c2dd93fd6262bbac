"""What goes with a SOAP message: header blocks, WS-Addressing, WS-Security and MTOM."""
