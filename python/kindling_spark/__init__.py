"""What `kindling run --spark` needs beyond the code that it exports."""
