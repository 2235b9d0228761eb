from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
        ("billing", "0001_initial"),
        ("payments", "0001_initial"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="debit",
            index=models.Index(
                condition=models.Q(("status", "sent")), fields=["collection_date"], name="debit_with_the_bank"
            ),
        ),
    ]
