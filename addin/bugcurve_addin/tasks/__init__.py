"""The tasks that Excel's buttons, the Windows shortcuts and the browser page share."""
