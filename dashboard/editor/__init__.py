"""What the Estimate, Weights and Designs pages share: the toolbar, and inputs that edit the open design."""
