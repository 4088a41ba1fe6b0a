"""A whole subsystem with a certificate's figures."""
