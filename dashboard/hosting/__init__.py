"""What a server needs: storage, headers, logs and the chart library."""
