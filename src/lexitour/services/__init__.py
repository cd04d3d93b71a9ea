"""What every outside service needs: its address, requests with retries, a cache, and progress."""
